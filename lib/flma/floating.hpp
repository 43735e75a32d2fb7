// IEEE 754 arithmetic on words of any width. It rounds to nearest even, and has no subnormals.
#pragma once

#include "flma/integer.hpp"

#include <algorithm>
#include <utility>

namespace flma {

enum class Base { e, two };

/// Sign, E bits of biased exponent and F bits of fraction. Float and log words share it.
struct Layout {
    int E = 8;
    int F = 23;
    Base base = Base::e; ///< The base of the logarithm in a log word's fraction.

    [[nodiscard]] constexpr int bits() const { return 1 + E + F; }
    [[nodiscard]] constexpr int bias() const { return (1 << (E - 1)) - 1; }
    /// The exponent field of infinity and NaN.
    [[nodiscard]] constexpr int special() const { return (1 << E) - 1; }
    constexpr bool operator==(const Layout&) const = default;
};

enum class Class { zero, finite, infinite, nan };

template <class T>
struct Fields {
    Class kind = Class::zero;
    bool negative = false;
    int exponent = 0; ///< Biased.
    T fraction = 0;
};

template <class T>
inline Fields<T> unpack(Layout layout, const T& word) {
    const int exponent =
        static_cast<int>(convert<std::int64_t>(low_bits<T>(word >> layout.F, layout.E)));
    const T fraction = low_bits(word, layout.F);
    const Class kind = exponent == 0                  ? Class::zero
                       : exponent != layout.special() ? Class::finite
                       : fraction == 0                ? Class::infinite
                                                      : Class::nan;
    return {kind, bit(word, layout.E + layout.F), exponent, fraction};
}

/// An exponent out of range gives zero or infinity.
template <class T>
T pack(Layout layout, const Fields<T>& fields) {
    T sign = T(int{fields.negative}) << (layout.E + layout.F);
    const T infinity = T(layout.special()) << layout.F;
    if (fields.kind == Class::nan) return infinity | power_of_two<T>(layout.F - 1);
    if (fields.kind == Class::zero || (fields.kind == Class::finite && fields.exponent <= 0))
        return sign;
    if (fields.kind == Class::infinite || fields.exponent >= layout.special())
        return sign | infinity;
    return sign | T(fields.exponent) << layout.F | fields.fraction;
}

constexpr Class product_class(Class a, Class b) {
    const Class most = std::max(a, b);
    if (a != Class::zero && b != Class::zero) return most;
    return most >= Class::infinite ? Class::nan : Class::zero;
}

template <class T>
class Floating {
public:
    explicit Floating(Layout layout) : layout_(layout) {}

    /// The bits that T must hold: enough for a word, and for the widest significand with its guard
    /// bits.
    static constexpr int working_bits(Layout layout, bool products) {
        return std::max(layout.bits(), (products ? 2 : 1) * (layout.F + 1) + 5);
    }

    [[nodiscard]] T negate(const T& a) const { return a ^ power_of_two<T>(layout_.bits() - 1); }
    [[nodiscard]] T add(const T& a, const T& b) const { return sum(exact(a), exact(b), layout_.F); }
    [[nodiscard]] T multiply(const T& a, const T& b) const {
        return round(product(a, b), 2 * layout_.F + 1);
    }
    /// a * b + c, with one rounding.
    [[nodiscard]] T fused(const T& a, const T& b, const T& c) const {
        return add_wide(product(a, b), 2 * layout_.F + 1, c);
    }
    /// term + c, with one rounding. The term's `fraction` has its leading one at bit `point`, which
    /// is F or more.
    [[nodiscard]] T add_wide(const Fields<T>& term, int point, const T& c) const {
        Fields<T> addend = exact(c);
        addend.fraction <<= point - layout_.F;
        return sum(term, addend, point);
    }

private:
    /// Unpacks a word and sets its hidden bit. In the functions below, `fraction` includes that
    /// leading one, at bit `point`.
    [[nodiscard]] Fields<T> exact(const T& word) const {
        Fields<T> value = unpack(layout_, word);
        value.fraction |= power_of_two<T>(layout_.F);
        return value;
    }

    [[nodiscard]] Fields<T> product(const T& a, const T& b) const {
        const Fields<T> x = exact(a);
        const Fields<T> y = exact(b);
        const T significand = x.fraction * y.fraction;
        const int carried = bit(significand, 2 * layout_.F + 1) ? 1 : 0;
        return {product_class(x.kind, y.kind), x.negative != y.negative,
                x.exponent + y.exponent - layout_.bias() + carried, significand << (1 - carried)};
    }

    [[nodiscard]] T round(Fields<T> value, int point) const {
        const int top = bit_length(value.fraction) - 1;
        const T rounded = round_even(value.fraction, top - layout_.F);
        value.exponent += top - point + (bit(rounded, layout_.F + 1) ? 1 : 0);
        value.fraction = low_bits(rounded, layout_.F);
        return pack(layout_, value);
    }

    [[nodiscard]] T sum(Fields<T> x, Fields<T> y, int point) const {
        const bool opposed = x.negative != y.negative;
        if (x.kind != Class::finite || y.kind != Class::finite) {
            if (x.kind < y.kind) std::swap(x, y);
            if (opposed && y.kind == Class::infinite) x.kind = Class::nan;
            if (opposed && x.kind == Class::zero) x.negative = false;
            return round(x, point);
        }
        if (x.exponent < y.exponent || (x.exponent == y.exponent && x.fraction < y.fraction))
            std::swap(x, y);
        // Three guard bits, the last one sticky, round as the exact sum would.
        const int distance = std::min(x.exponent - y.exponent, point + 4);
        const T wide = y.fraction << 3;
        const T aligned = T(wide >> distance) | int{low_bits(wide, distance) != 0};
        x.fraction = (x.fraction << 3) + aligned - 2 * gated(opposed, aligned);
        return x.fraction == 0 ? T(0) : round(x, point + 3);
    }

    Layout layout_;
};

} // namespace flma
