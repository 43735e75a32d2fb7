// A user's formula in x, which is parsed once and evaluated with MPFR.
#pragma once

#include "flma/real.hpp"

#include <string>
#include <vector>

namespace flmagen {

using flma::Real;

class Expression {
public:
    static constexpr std::size_t max_characters = 1000;
    static constexpr int max_depth = 50; ///< The deepest nesting of parentheses, signs and powers.
    /// The formula is evaluated to at least `least_bits` bits of precision, and its literals are
    /// parsed to `number_bits`.
    static constexpr int least_bits = 128;
    static constexpr int number_bits = 512;
    /// An intermediate value counts as infinite once its magnitude reaches 2^max_exponent.
    static constexpr long max_exponent = 16384;

    /// Throws InputError, with the position of the error, if the text does not parse.
    explicit Expression(std::string text);

    [[nodiscard]] const std::string& text() const { return text_; }
    [[nodiscard]] Real operator()(const Real& x) const { return evaluate(x, nullptr); }
    /// Describes the part of the formula that first gives an infinity or NaN at this x. The result
    /// is empty if no part does.
    [[nodiscard]] std::string fault_at(const Real& x) const;

    using Unary = int (*)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);
    using Binary = int (*)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t);

    /// One step of the formula, in postfix order. A step without a function pushes its number, or x
    /// if it has no number.
    struct Step {
        std::size_t place; ///< The step's position in the text.
        std::string name;
        Unary unary = nullptr;
        Binary binary = nullptr;
        std::optional<Real> number{};
    };

private:
    Real evaluate(const Real& x, std::string* fault) const;

    std::string text_;
    std::vector<Step> steps_;
};

} // namespace flmagen
