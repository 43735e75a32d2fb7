// A user's formula in x, which is read once and worked out with MPFR.
#pragma once

#include "flma/real.hpp"

#include <string>
#include <vector>

namespace flmagen {

using flma::Real;

class Expression {
public:
    static constexpr std::size_t max_characters = 1000;
    static constexpr int max_depth = 50; ///< Of parentheses, signs and powers within each other.
    /// It is worked out to at least so many bits, and its numbers are read to `number_bits`.
    static constexpr int least_bits = 128;
    static constexpr int number_bits = 512;
    /// A value on the way counts as infinite from 2 to this power on.
    static constexpr long max_exponent = 16384;

    /// Throws InputError, with the place in the text.
    explicit Expression(std::string text);

    [[nodiscard]] const std::string& text() const { return text_; }
    [[nodiscard]] Real operator()(const Real& x) const { return evaluate(x, nullptr); }
    /// Which part of the text first gives an infinity or no number here; empty if none does.
    [[nodiscard]] std::string fault_at(const Real& x) const;

    using Unary = int (*)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);
    using Binary = int (*)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t);

    /// The steps are in postfix order. One without a function pushes its number, or else x.
    struct Step {
        std::size_t place; ///< In the text.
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
