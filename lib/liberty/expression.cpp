#include "liberty/expression.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

namespace flmagen::liberty {

/// A recursive-descent parser. From the lowest precedence to the highest, the operators are OR, AND
/// (which a blank also means), XOR and NOT.
class Expression::Parser {
public:
    Parser(std::string_view text, const std::function<int(std::string_view)>& variable)
        : whole_(text), rest_(text), variable_(variable) {}

    std::vector<int> steps() {
        disjunction(0);
        if (next() != 0) malformed();
        if (steps_.size() > max_steps) too_long();
        return std::move(steps_);
    }

private:
    [[noreturn]] void malformed() const {
        throw InputError("cannot read the expression {}", quote(whole_));
    }

    [[noreturn]] static void too_long() {
        throw InputError("an expression has more than the limit of {} names and operators",
                         max_steps);
    }

    char next() {
        while (!rest_.empty() && (is_space(rest_[0]) || rest_[0] == '\\')) rest_.remove_prefix(1);
        return rest_.empty() ? '\0' : rest_[0];
    }

    bool accept(char c) {
        if (next() != c) return false;
        rest_.remove_prefix(1);
        return true;
    }

    void disjunction(int depth) {
        for (conjunction(depth); accept('+') || accept('|'); steps_.push_back(either))
            conjunction(depth);
    }

    void conjunction(int depth) {
        parity(depth);
        while (accept('*') || accept('&') || is_word_character(next()) || next() == '(' ||
               next() == '!') {
            parity(depth);
            steps_.push_back(both);
        }
    }

    void parity(int depth) {
        for (factor(depth); accept('^'); steps_.push_back(differ)) factor(depth);
    }

    void factor(int depth) {
        if (depth > max_depth)
            throw InputError("an expression nests deeper than the limit of {}", max_depth);
        if (steps_.size() > max_steps) too_long();
        if (accept('!')) {
            factor(depth + 1);
            steps_.push_back(invert);
        } else if (accept('(')) {
            disjunction(depth + 1);
            if (!accept(')')) malformed();
        } else {
            operand();
        }
        while (accept('\'')) steps_.push_back(invert);
    }

    void operand() {
        std::size_t end = 0;
        while (end < rest_.size() &&
               (is_word_character(rest_[end]) || rest_[end] == '[' || rest_[end] == ']'))
            ++end;
        if (end == 0) malformed();
        const std::string_view name = rest_.substr(0, end);
        rest_.remove_prefix(end);
        steps_.push_back(name == "0" ? zero : name == "1" ? one : variable_(name));
    }

    std::string_view whole_;
    std::string_view rest_;
    const std::function<int(std::string_view)>& variable_;
    std::vector<int> steps_;
};

Expression::Expression(std::string_view text, const std::function<int(std::string_view)>& variable)
    : steps_(Parser(text, variable).steps()) {
    constexpr int max_height = 64; // operator() keeps its stack in one word
    int height = 0;
    for (const int step : steps_) {
        height += step >= one ? 1 : step == invert ? 0 : -1;
        if (height > max_height)
            throw InputError("an expression has more than the limit of {} pending operands",
                             max_height);
    }
}

bool Expression::operator()(std::uint32_t values) const {
    std::uint64_t stack = 0; // each entry of the stack is one bit
    for (const int step : steps_) {
        const std::uint64_t top = stack & 1;
        switch (step) {
        case zero: stack <<= 1; break;
        case one: stack = stack << 1 | 1; break;
        case invert: stack ^= 1; break;
        case both: stack = stack >> 1 & (~std::uint64_t{1} | top); break;
        case either: stack = stack >> 1 | top; break;
        case differ: stack = stack >> 1 ^ top; break;
        default: stack = stack << 1 | (values >> step & 1);
        }
    }
    return (stack & 1) != 0;
}

std::uint32_t Expression::support() const {
    std::uint32_t bits = 0;
    for (const int step : steps_)
        if (step >= 0) bits |= 1U << step;
    return bits;
}

std::string Expression::text(const std::function<std::string(int)>& name,
                             std::string_view constant_prefix) const {
    struct Text {
        std::string words;
        char joined_by = 0; ///< The outermost operator, if it has two operands.

        [[nodiscard]] std::string closed() const {
            return joined_by == 0 ? words : "(" + words + ")";
        }
        [[nodiscard]] Text join(char sign, const Text& right) const {
            return {
                fmt::format("{} {} {}", joined_by == sign ? words : closed(), sign, right.closed()),
                sign};
        }
    };
    struct Printer {
        const std::function<std::string(int)>& name;
        std::string prefix;
        [[nodiscard]] Text variable(int index) const { return {name(index)}; }
        [[nodiscard]] Text constant(bool value) const { return {prefix + (value ? "1" : "0")}; }
        static Text invert(const Text& a) {
            const std::string closed = a.closed();
            return {closed[0] == '!' ? closed.substr(1) : "!" + closed};
        }
        static Text both(const Text& a, const Text& b) { return a.join('&', b); }
        static Text either(const Text& a, const Text& b) { return a.join('|', b); }
        static Text differ(const Text& a, const Text& b) { return a.join('^', b); }
    };
    return fold(Printer{name, std::string(constant_prefix)}).closed();
}

} // namespace flmagen::liberty
