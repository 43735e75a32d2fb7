#include "netlist/activity/saif.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

#include <cmath>

namespace flmagen {
namespace {

class SaifParser {
public:
    SaifParser(std::string_view text, const std::string& file) : rest_(text), at_{file, 1} {
        saif_.names.file = file;
    }

    Saif parse() {
        if (rest_.find("SAIFILE") == std::string_view::npos || token() != "(" ||
            token() != "SAIFILE")
            at_.refuse("this is not a SAIF file: it does not start with (SAIFILE");
        body(0);
        if (saif_.duration_ps * unit_ps_ <= 0)
            at_.refuse("the file gives no DURATION and TIMESCALE");
        // So far the times are in the file's own unit.
        for (Saif::Counts& counts : saif_.counts) {
            counts.unknown_share /= saif_.duration_ps;
            counts.high_ps *= unit_ps_;
        }
        saif_.duration_ps *= unit_ps_;
        return std::move(saif_);
    }

private:
    std::string_view take(std::size_t count) {
        const std::string_view taken = rest_.substr(0, count);
        at_.line += std::count(taken.begin(), taken.end(), '\n');
        rest_.remove_prefix(taken.size());
        return taken;
    }

    void read_comment(std::string_view comment) {
        if (comment.starts_with(Saif::swings_label)) {
            const std::string_view value = comment.substr(Saif::swings_label.size());
            swings_ = to_real(trim(value.substr(0, value.rfind('*'))));
        }
        if (comment.starts_with(Saif::operations_label))
            saif_.operations = std::max<std::int64_t>(
                0, to_integer(trim(comment.substr(Saif::operations_label.size()))).value_or(0));
    }

    std::string_view token() {
        for (;;) {
            if (rest_.empty()) at_.refuse("the file ends too early; is it truncated?");
            if (is_space(rest_[0]))
                take(1);
            else if (rest_.starts_with("//"))
                read_comment(take(rest_.find('\n')));
            else if (rest_.starts_with("/*"))
                read_comment(take(std::min(rest_.find("*/"), rest_.size()) + 2));
            else
                break;
        }
        if (rest_[0] == '(' || rest_[0] == ')') return take(1);
        if (rest_[0] == '"') return take(std::min(rest_.find('"', 1), rest_.size()) + 1);
        std::size_t end = 0;
        while (end < rest_.size() && !is_space(rest_[end]) && rest_[end] != '(' &&
               rest_[end] != ')')
            end += rest_[end] == '\\' ? 2 : 1;
        return take(end);
    }

    /// Reads up to the closing parenthesis, and returns the words that are not nested deeper.
    std::string rest_of_list() {
        std::string words;
        for (std::size_t depth = 1; depth > 0;) {
            const std::string_view word = token();
            depth += word == "(" ? 1 : word == ")" ? -1 : 0;
            if (depth == 1 && word != ")") words += word;
        }
        return words;
    }

    double amount(std::string_view keyword) {
        constexpr double largest = 1e19; // a count must fit 64 bits
        const std::string text = rest_of_list();
        const std::optional<double> value =
            keyword == "TIMESCALE" ? time_in_ps(text) : to_real(text);
        if (!value || *value < 0 || *value > largest)
            at_.refuse("{} is not a value for {}", quote(text), keyword);
        return *value;
    }

    /// Returns the keyword of the next list, or nothing at the closing parenthesis.
    std::optional<std::string_view> next_list() {
        const std::string_view word = token();
        if (word == ")") return std::nullopt;
        if (word != "(") at_.refuse("expected a parenthesis but found {}", quote(word));
        return token();
    }

    void nets(std::uint32_t scope) {
        while (const auto name = next_list()) {
            const std::size_t line = at_.line;
            Saif::Counts counts;
            bool counted = false;
            swings_.reset();
            while (const auto field = next_list()) {
                counted = counted || *field == "TC";
                if (*field == "TC")
                    counts.toggles = static_cast<std::uint64_t>(amount(*field));
                else if (*field == "T1")
                    counts.high_ps = amount(*field);
                else if (*field == "TX" || *field == "TZ")
                    counts.unknown_share += amount(*field);
                else
                    rest_of_list();
            }
            if (!counted) continue;
            if (swings_ >= 0.0 && swings_ <= static_cast<double>(counts.toggles))
                counts.swings = swings_;
            saif_.names.add(scope, *name, 1, static_cast<std::uint32_t>(saif_.counts.size()), line);
            saif_.counts.push_back(counts);
        }
    }

    void body(std::uint32_t scope) {
        while (const auto keyword = next_list()) {
            if (*keyword == "INSTANCE") {
                std::string_view name = token();
                if (name.starts_with('"')) name = token(); // the module's name comes first
                body(saif_.names.enter(scope, name, at_.line));
            } else if (*keyword == "NET" || *keyword == "PORT") {
                nets(scope);
            } else if (*keyword == "PROGRAM_NAME") {
                saif_.names.by_verilator = rest_of_list().find("Verilator") != std::string::npos;
            } else if (*keyword == "DURATION" || *keyword == "TIMESCALE") {
                (*keyword == "DURATION" ? saif_.duration_ps : unit_ps_) = amount(*keyword);
            } else {
                rest_of_list();
            }
        }
    }

    std::string_view rest_;
    Location at_;
    Saif saif_;
    double unit_ps_ = 0;
    std::optional<double> swings_; ///< From the current net's comment, if it has one.
};

} // namespace

Saif read_saif(const TextStream& stream) {
    return SaifParser(read_all(stream, Saif::max_file_bytes), stream.name).parse();
}

} // namespace flmagen
