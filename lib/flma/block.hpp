// The block accumulator, and the unnormalized products that it adds. It keeps a two's complement
// sum that is aligned to the largest product exponent so far. docs/numbers.md describes both.
#pragma once

#include "flma/arithmetic.hpp"

namespace flma {

inline constexpr int default_headroom = 7;

struct BlockShape {
    int headroom = default_headroom; ///< 2^headroom terms always fit.
    int guard = 0;                   ///< Guard bits of the sum, below a word's F fraction bits.

    /// The width of the sum in two's complement. A term is below 4, so it needs a sign bit and two
    /// integer bits.
    [[nodiscard]] constexpr int bits(Layout layout) const {
        return 3 + headroom + layout.F + guard;
    }
};

/// A product that is not normalized.
template <class T>
struct BasicBlockTerm {
    Class kind = Class::zero;
    bool negative = false;
    int exponents = 0; ///< The sum of the two exponent fields.
    T significand = 0; ///< From 1 to below 4.
    int fraction_bits = 0;
};

/// T must hold a word, and two bits more than the sum has.
template <class T>
class BasicBlockSum {
public:
    BasicBlockSum(Layout layout, BlockShape shape)
        : layout_(layout), shape_(shape), limit_(power_of_two<T>(shape.bits(layout) - 1)) {}

    void add(const BasicBlockTerm<T>& term) {
        if (term.kind > Class::finite) {
            above_ |= term.kind == Class::nan || !term.negative;
            below_ |= term.kind == Class::nan || term.negative;
            return;
        }
        // Zeros and signs are unpredictable, so both are handled without a branch.
        const bool counts = term.kind == Class::finite;
        const int exponents = gated(counts, term.exponents);
        if (exponents > scale_) {
            sum_ = shifted_down(sum_, exponents - scale_);
            scale_ = exponents;
        }
        // Keep one more low bit than the sum has, to round ties away from zero.
        const T halves = shifted_down(shifted(gated(counts, term.significand),
                                              layout_.F + shape_.guard + 1 - term.fraction_bits),
                                      scale_ - exponents);
        const T magnitude = (halves + 1) >> 1;
        sum_ += magnitude - 2 * gated(term.negative, magnitude);
        if (sum_ < limit_ && sum_ >= -limit_) return;
        wrapped_ = true;
        sum_ = 0;
    }
    /// Whether the sum overflowed at any term. It is false if any term was an infinity or a NaN.
    [[nodiscard]] bool overflowed() const { return wrapped_ && !above_ && !below_; }

    struct Value {
        Fields<T> fields; ///< NaN after an overflow. The exponent may be out of range.
        int fraction_bits = 0;
    };
    [[nodiscard]] Value value() const {
        if (above_ != below_) return {{Class::infinite, below_}};
        if (above_ || wrapped_) return {{Class::nan}};
        if (sum_ == 0) return {};
        const T magnitude = sum_ < 0 ? T(-sum_) : sum_;
        const int top = bit_length(magnitude) - 1;
        return {{Class::finite, sum_ < 0, scale_ - layout_.bias() + top - layout_.F - shape_.guard,
                 low_bits(magnitude, top)},
                top};
    }
    /// The sum as a float word, rounded to nearest even.
    [[nodiscard]] T float_word() const {
        auto [fields, bits] = value();
        const T rounded = round_even<T>(fields.fraction + power_of_two<T>(bits), bits - layout_.F);
        fields.exponent += int{bit(rounded, layout_.F + 1)};
        fields.fraction = low_bits(rounded, layout_.F);
        return pack(layout_, fields);
    }
    /// The sum as a log word, converted by q().
    [[nodiscard]] T log_word(const Arithmetic<T>& arithmetic) const {
        const auto [fields, bits] = value();
        return arithmetic.to_log(fields, bits);
    }

private:
    Layout layout_;
    BlockShape shape_;
    T limit_;
    int scale_ = 0; ///< The largest `exponents` so far.
    T sum_ = 0;
    bool wrapped_ = false;
    bool above_ = false; ///< A term was plus infinity. A NaN sets both this and `below_`.
    bool below_ = false;
};

using BlockTerm = BasicBlockTerm<Integer>;
using BlockSum = BasicBlockSum<Integer>;

/// The product of two log words, where `exp_of_sum` gives the significand for a sum of fractions.
template <class T, class ExpOfSum>
inline BasicBlockTerm<T> log_term(Layout layout, int fraction_bits, const ExpOfSum& exp_of_sum,
                                  const T& a, const T& b) {
    const Fields<T> x = unpack(layout, a);
    const Fields<T> y = unpack(layout, b);
    const Class kind = product_class(x.kind, y.kind);
    return {kind, x.negative != y.negative, x.exponent + y.exponent,
            exp_of_sum(gated<T>(kind == Class::finite, x.fraction + y.fraction)), fraction_bits};
}

/// The format must be extended, or in base 2.
BlockTerm log_term(const Arithmetic<Integer>& arithmetic, const Integer& a, const Integer& b);

/// A truncated multiplier of significands. It omits the partial-product columns below `cut`, and
/// adds a correction constant in their place.
struct ProductShape {
    int cut = 0;           ///< The fractional bits of the columns that are summed.
    int fraction_bits = 0; ///< The fractional bits that the result is truncated to.
    Integer constant = 0;  ///< The correction, in units of the lowest column that is summed.
};

ProductShape exact_shape(Layout layout);
/// The narrowest multiplier whose error is below 2^-(F + alpha), which is the error allowed in the
/// log-to-linear conversion p().
ProductShape truncated_shape(Layout layout, int alpha);

BlockTerm float_term(Layout layout, const ProductShape& shape, const Integer& a, const Integer& b);
/// term + c as a float word, with one rounding.
Integer add_term(Layout layout, const BlockTerm& term, const Integer& c);

} // namespace flma
