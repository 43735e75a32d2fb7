// Recursive descent over this grammar, in which a power binds tighter than a sign before it:
//   sum     = product {("+" | "-") product}
//   product = signed {("*" | "/") signed}
//   signed  = ("+" | "-") signed | atom [("^" | "**") signed]
//   atom    = number | name | name "(" sum {"," sum} ")" | "(" sum ")"
#include "gen/fitting/expression.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

#include <cmath>
#include <map>
#include <utility>

namespace flmagen {
namespace {

using Step = Expression::Step;

const std::map<std::string, Expression::Unary>& unary_functions() {
    static const std::map<std::string, Expression::Unary> functions = {
        {"abs", mpfr_abs},       {"sqrt", mpfr_sqrt},      {"rsqrt", mpfr_rec_sqrt},
        {"cbrt", mpfr_cbrt},     {"exp", mpfr_exp},        {"exp2", mpfr_exp2},
        {"exp10", mpfr_exp10},   {"expm1", mpfr_expm1},    {"log", mpfr_log},
        {"ln", mpfr_log},        {"log2", mpfr_log2},      {"log10", mpfr_log10},
        {"log1p", mpfr_log1p},   {"sin", mpfr_sin},        {"cos", mpfr_cos},
        {"tan", mpfr_tan},       {"asin", mpfr_asin},      {"acos", mpfr_acos},
        {"atan", mpfr_atan},     {"sinh", mpfr_sinh},      {"cosh", mpfr_cosh},
        {"tanh", mpfr_tanh},     {"asinh", mpfr_asinh},    {"acosh", mpfr_acosh},
        {"atanh", mpfr_atanh},   {"erf", mpfr_erf},        {"erfc", mpfr_erfc},
        {"gamma", mpfr_gamma},   {"lgamma", mpfr_lngamma}, {"floor", mpfr_rint_floor},
        {"ceil", mpfr_rint_ceil}};
    return functions;
}

const std::map<std::string, Expression::Binary>& binary_functions() {
    static const std::map<std::string, Expression::Binary> functions = {{"min", mpfr_min},
                                                                        {"max", mpfr_max},
                                                                        {"pow", mpfr_pow},
                                                                        {"atan2", mpfr_atan2},
                                                                        {"hypot", mpfr_hypot}};
    return functions;
}

class FormulaParser {
public:
    explicit FormulaParser(const std::string& text) : text_(text) {}

    std::vector<Step> steps() && {
        sum();
        if (next_place() < text_.size()) fail_here("an operator such as *");
        return std::move(steps_);
    }

private:
    [[noreturn]] void fail(std::size_t place, const std::string& what) const {
        throw InputError("--f {}: at character {}, {}", quote(text_), place + 1, what);
    }
    [[noreturn]] void fail_here(const std::string& expected) {
        const std::size_t place = next_place();
        fail(place, place == text_.size() ? "the text ends where it needs " + expected
                                          : fmt::format("{} stands where it needs {}",
                                                        quote(text_.substr(place)), expected));
    }

    std::size_t next_place() {
        while (at_ < text_.size() && (text_[at_] == ' ' || text_[at_] == '\t')) ++at_;
        return at_;
    }
    bool take(std::string_view sign) {
        if (!std::string_view(text_).substr(next_place()).starts_with(sign)) return false;
        at_ += sign.size();
        return true;
    }
    /// If this operator comes next, reads what follows it and adds its step.
    bool take_operator(const char* sign, Expression::Binary function,
                       void (FormulaParser::*operand)()) {
        const std::size_t place = next_place();
        if (!take(sign)) return false;
        (this->*operand)();
        steps_.push_back({.place = place, .name = sign, .binary = function});
        return true;
    }

    void sum() {
        product();
        while (take_operator("+", mpfr_add, &FormulaParser::product) ||
               take_operator("-", mpfr_sub, &FormulaParser::product)) {
        }
    }
    void product() {
        signed_power();
        while (take_operator("*", mpfr_mul, &FormulaParser::signed_power) ||
               take_operator("/", mpfr_div, &FormulaParser::signed_power)) {
        }
    }
    void signed_power() {
        const std::size_t place = next_place();
        if (++depth_ > Expression::max_depth)
            fail(place, fmt::format("it is nested more than {} deep", Expression::max_depth));
        if (take("-")) {
            signed_power();
            steps_.push_back({.place = place, .name = "-", .unary = mpfr_neg});
        } else if (take("+")) {
            signed_power();
        } else {
            atom();
            if (!take_operator("^", mpfr_pow, &FormulaParser::signed_power))
                take_operator("**", mpfr_pow, &FormulaParser::signed_power);
        }
        --depth_;
    }

    void atom() {
        if (take("(")) {
            sum();
            if (!take(")")) fail_here("')'");
        } else if (is_digit(text_[at_]) || text_[at_] == '.') {
            number();
        } else if (is_letter(text_[at_])) {
            name();
        } else {
            fail_here("a number, a name or '('");
        }
    }

    void number() {
        const std::size_t place = at_;
        while (is_digit(text_[at_]) || text_[at_] == '.') ++at_;
        if (text_[at_] == 'e' || text_[at_] == 'E') {
            const std::size_t digits =
                at_ + (text_[at_ + 1] == '+' || text_[at_ + 1] == '-' ? 2 : 1);
            if (is_digit(text_[digits]))
                for (at_ = digits; is_digit(text_[at_]);) ++at_;
        }
        const std::string written = text_.substr(place, at_ - place);
        const std::optional<Real> value = Real::parse(written, Expression::number_bits);
        if (!value) fail(place, quote(written) + " is not a number");
        steps_.push_back({.place = place, .name = written, .number = value});
    }

    void name() {
        const std::size_t place = at_;
        while (is_word_character(text_[at_])) ++at_;
        Step step{place, text_.substr(place, at_ - place)};
        const Real one(1.0, Expression::number_bits);
        if (step.name == "pi") step.number = ldexp(one.apply(mpfr_atan), 2);
        if (step.name == "e") step.number = exp(one);
        if (step.name != "x" && !step.number) call(step);
        steps_.push_back(std::move(step));
    }

    void call(Step& step) {
        std::vector<std::string> names = {"x", "pi"};
        for (const auto& [name, function] : unary_functions())
            if (names.emplace_back(name) == step.name) step.unary = function;
        for (const auto& [name, function] : binary_functions())
            if (names.emplace_back(name) == step.name) step.binary = function;
        if (step.unary == nullptr && step.binary == nullptr)
            fail(step.place,
                 fmt::format("{} is not a known name{}; the names are e, {}", quote(step.name),
                             spelling_hint(step.name, names), join(names, ", ")));
        if (!take("(")) fail_here("'(' after " + step.name);
        int arguments = 0;
        do {
            sum();
            ++arguments;
        } while (take(","));
        if (!take(")")) fail_here("')'");
        const bool is_unary = step.unary != nullptr;
        if (arguments != (is_unary ? 1 : 2))
            fail(step.place, fmt::format("{} takes {}, and has {}", step.name,
                                         is_unary ? "one argument" : "two arguments", arguments));
    }

    const std::string& text_; ///< Reading its end gives a null character, which ends every loop.
    std::size_t at_ = 0;
    int depth_ = 0;
    std::vector<Step> steps_;
};

} // namespace

Expression::Expression(std::string text) : text_(std::move(text)) {
    if (text_.size() > max_characters)
        throw InputError("--f has {} characters, more than the limit of {}", text_.size(),
                         max_characters);
    steps_ = FormulaParser(text_).steps();
}

std::string Expression::fault_at(const Real& x) const {
    std::string fault;
    evaluate(x, &fault);
    return fault;
}

Real Expression::evaluate(const Real& x, std::string* fault) const {
    const int precision = std::max(least_bits, x.precision());
    std::vector<Real> stack;
    stack.reserve(steps_.size());
    for (const Step& step : steps_) {
        if (step.unary != nullptr) {
            stack.back() = stack.back().apply(step.unary);
        } else if (step.binary != nullptr) {
            const Real right = std::move(stack.back());
            stack.pop_back();
            stack.back() = stack.back().apply(step.binary, right);
        } else {
            stack.push_back((step.number ? *step.number : x).with_precision(precision));
        }
        Real& value = stack.back();
        if (!value.is_nan() && !value.is_zero() &&
            (value.is_infinite() || value.exponent() >= max_exponent))
            value = Real(value.is_negative() ? -HUGE_VAL : HUGE_VAL, precision);
        if (fault != nullptr && fault->empty() && (value.is_nan() || value.is_infinite()))
            *fault = fmt::format("{} at character {} gives {}", quote(step.name), step.place + 1,
                                 value.is_nan() ? "no number" : "infinity");
        // Stop at a NaN, since a later min or max would discard it.
        if (value.is_nan()) break;
    }
    return stack.back();
}

} // namespace flmagen
