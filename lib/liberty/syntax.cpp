#include "liberty/syntax.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

#include <algorithm>

namespace flmagen::liberty {
namespace {

class StatementParser {
public:
    StatementParser(std::string_view text, const std::string& file) : rest_(text), at_{file, 1} {}

    Statement library() {
        skip_blanks();
        if (!rest_.starts_with("library"))
            at_.refuse("this is not a Liberty file: it does not start with 'library'");
        Statement library = statement(0);
        skip_blanks();
        if (!rest_.empty()) at_.refuse("text follows the library's closing brace");
        return library;
    }

private:
    std::string_view take(std::size_t count) {
        const std::string_view taken = rest_.substr(0, count);
        at_.line += std::count(taken.begin(), taken.end(), '\n');
        rest_.remove_prefix(taken.size());
        return taken;
    }

    [[noreturn]] void truncated() const { at_.refuse("the file ends too early; is it truncated?"); }

    void skip_blanks() {
        while (!rest_.empty()) {
            const char c = rest_.front();
            if (is_space(c) || c == '\\') {
                at_.line += c == '\n' ? 1 : 0;
                rest_.remove_prefix(1);
            } else if (rest_.starts_with("/*")) {
                const auto end = rest_.find("*/", 2);
                if (end == std::string_view::npos) truncated();
                take(end + 2);
            } else if (rest_.starts_with("//")) {
                take(rest_.find('\n'));
            } else {
                return;
            }
        }
    }

    bool accept(char c) {
        skip_blanks();
        if (!rest_.starts_with(c)) return false;
        rest_.remove_prefix(1);
        return true;
    }

    /// A quoted string, or bare text up to one of the stops.
    std::string_view word(std::string_view stops) {
        if (accept('"')) {
            std::size_t end = rest_.find('"');
            while (end != std::string_view::npos && end > 0 && rest_[end - 1] == '\\')
                end = rest_.find('"', end + 1);
            if (end == std::string_view::npos) truncated();
            return take(end + 1).substr(0, end);
        }
        std::size_t end = 0;
        while (end < rest_.size() && stops.find(rest_[end]) == std::string_view::npos &&
               !rest_.substr(end).starts_with("/*"))
            ++end;
        if (end == rest_.size()) truncated();
        if (end == 0) at_.refuse("unexpected {}", quote(rest_.substr(0, 1)));
        return trim(take(end));
    }

    Statement statement(int depth) {
        if (depth > max_group_depth)
            at_.refuse("groups nest deeper than the limit of {}", max_group_depth);
        Statement result;
        result.name = word(" \t\n:(){};");
        result.line = at_.line;
        if (accept(':')) {
            result.values.push_back(word(";\n}"));
        } else if (accept('(')) {
            while (!accept(')'))
                if (!accept(',')) result.values.push_back(word(",){};\n"));
            if (accept('{'))
                while (!accept('}')) result.children.push_back(statement(depth + 1));
        } else {
            if (rest_.empty()) truncated();
            at_.refuse("expected ':' or '(' after {}", quote(result.name));
        }
        while (accept(';')) {
        }
        return result;
    }

    std::string_view rest_;
    Location at_;
};

} // namespace

const Statement* Statement::find(std::string_view child) const {
    for (const Statement& statement : children)
        if (statement.name == child) return &statement;
    return nullptr;
}

std::string_view Statement::text(std::string_view child) const {
    const Statement* found = find(child);
    return found != nullptr ? found->value() : "";
}

Statement parse(std::string_view text, const std::string& file) {
    return StatementParser(text, file).library();
}

} // namespace flmagen::liberty
