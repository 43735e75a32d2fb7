// Unrounded binary numbers, which the models of float and dot units compute with.
#pragma once

#include "flma/floating.hpp"

#include <cmath>

namespace flmagen {

/// A finite number is +-magnitude * 2^exponent, with a magnitude that is not 0. T is one of flma's
/// three integer types.
template <class T>
struct Exact {
    flma::Class kind = flma::Class::zero;
    bool negative = false;
    int exponent = 0;
    T magnitude = 0;

    [[nodiscard]] bool is_finite() const { return kind == flma::Class::finite; }
    /// The weight of the leading one, as a power of 2.
    [[nodiscard]] int top() const { return exponent + flma::bit_length(magnitude) - 1; }
    /// The magnitude must fit in a double.
    [[nodiscard]] double to_double() const {
        const double size = is_finite() ? std::ldexp(static_cast<double>(magnitude), exponent)
                            : kind == flma::Class::zero ? 0
                                                        : HUGE_VAL;
        return kind == flma::Class::nan ? std::nan("") : negative ? -size : size;
    }
    /// The same number, with its magnitude shifted left to exactly `bits` bits. The magnitude must
    /// not be wider than that already.
    [[nodiscard]] Exact widened(int bits) const {
        const int shift = bits - flma::bit_length(magnitude);
        return {kind, negative, exponent - shift, magnitude << shift};
    }
};

/// The number that a signed integer stands for, in units of 2^exponent. Zero is +0.
template <class T>
Exact<T> exact_of(const T& steps, int exponent) {
    if (steps == 0) return {};
    return {flma::Class::finite, steps < 0, exponent, steps < 0 ? T(-steps) : steps};
}

/// Like flma::shifted, but a right shift may exceed a machine integer's width.
template <class T>
T shifted_any(const T& value, int count) {
    return count >= 0 ? T(value << count) : flma::shifted_down(value, -count);
}

template <class T>
Exact<T> product_of(const Exact<T>& x, const Exact<T>& y) {
    return {flma::product_class(x.kind, y.kind), x.negative != y.negative, x.exponent + y.exponent,
            x.magnitude * y.magnitude};
}

/// The extra bits that sum_of needs beyond its operands' width: three guard bits, a carry and a
/// sign.
inline constexpr int sum_extra_bits = 5;

/// x + y, with IEEE 754's special cases. Neither magnitude has more than `bits` bits. The result
/// has a sticky last bit, so it rounds as the exact sum would to `bits` bits or fewer.
template <class T>
Exact<T> sum_of(Exact<T> x, Exact<T> y, int bits) {
    constexpr int guard_bits = 3;
    const bool opposed = x.negative != y.negative;
    if (!x.is_finite() || !y.is_finite()) {
        if (x.kind < y.kind) std::swap(x, y);
        if (opposed && y.kind == flma::Class::infinite) x.kind = flma::Class::nan;
        if (opposed && x.kind == flma::Class::zero) x.negative = false;
        return x;
    }
    x = x.widened(bits + guard_bits);
    y = y.widened(bits + guard_bits);
    if (x.exponent < y.exponent || (x.exponent == y.exponent && x.magnitude < y.magnitude))
        std::swap(x, y);
    const int distance = std::min(x.exponent - y.exponent, bits + guard_bits);
    const T aligned = T(y.magnitude >> distance) | int{flma::low_bits(y.magnitude, distance) != 0};
    x.magnitude += aligned - 2 * flma::gated(opposed, aligned);
    return x.magnitude == 0 ? Exact<T>() : x;
}

} // namespace flmagen
