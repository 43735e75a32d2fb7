// Tries a function of a narrow float on every input.
#pragma once

#include "flma/float_functions.hpp"

#include <cmath>
#include <stdexcept>

namespace flma::internal {

/// The limit on a unit's error. The margin below 1 ulp covers the rounding error of the doubles in
/// which the error is computed.
inline constexpr double allowed_float_ulp = 0.999;

inline void check_function_layout(Layout layout) {
    if (layout.E < 3 || layout.E > widest_function_layout.E || layout.F < 2 ||
        layout.F > widest_function_layout.F)
        throw std::invalid_argument("exp and log of a float take --E from 3 to 11, and --F from 2 "
                                    "to 52, which is float64's");
}

/// An infinity counts as the power of 2 that follows the largest number.
inline long double value_of_word(Layout layout, std::int64_t word) {
    const Fields<std::int64_t> x = unpack(layout, word);
    if (x.kind == Class::zero) return 0;
    return std::ldexp(
        static_cast<long double>((x.fraction + (1LL << layout.F)) * (x.negative ? -1 : 1)),
        x.exponent - layout.bias() - layout.F);
}

/// The error of a result in ulps. A result that overflows or underflows is accepted if the true
/// value does too, or is within an ulp of doing so.
inline double error_of_word(Layout layout, std::int64_t word, long double truth) {
    const long double least = std::ldexp(1.0L, 1 - layout.bias());
    const long double limit = std::ldexp(1.0L, layout.bias() + 1);
    long double value = value_of_word(layout, word);
    if (value == 0 && std::abs(truth) < least) return 0;
    if (value == 0) value = std::copysign(least - std::ldexp(least, -layout.F - 1), truth);
    truth = std::clamp(truth, -limit, limit);
    return static_cast<double>(std::ldexp(std::abs(value - truth),
                                          layout.F - std::ilogb(std::max(least, std::abs(truth)))));
}

/// The worst error over the words in [first, end). The search stops at the first error that reaches
/// `allowed_float_ulp`.
template <class Model, class Truth>
double worst_error(Layout layout, const Model& model, const Truth& truth, std::int64_t first,
                   std::int64_t end) {
    double worst = 0;
    for (std::int64_t word = first; word < end && worst < allowed_float_ulp; ++word)
        worst =
            std::max(worst, error_of_word(layout, model(word), truth(value_of_word(layout, word))));
    return worst;
}

} // namespace flma::internal
