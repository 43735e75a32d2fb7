// The block accumulator, which sums products in two's complement at the scale of the largest so
// far, and the products that it takes. docs/numbers.md describes them.
#pragma once

#include "flma/arithmetic.hpp"

namespace flma {

inline constexpr int default_headroom = 7;

struct BlockShape {
    int headroom = default_headroom; ///< 2^headroom terms always fit.
    int guard = 0;                   ///< Bits that the sum has below the words' last.

    /// Of the sum, in two's complement. A term is below 4.
    [[nodiscard]] constexpr int bits(Layout layout) const {
        return 3 + headroom + layout.F + guard;
    }
};

/// A product that is not normalized.
struct BlockTerm {
    Class kind = Class::zero;
    bool negative = false;
    int exponents = 0;       ///< The sum of the two exponent fields.
    Integer significand = 0; ///< From 1 to below 4.
    int fraction_bits = 0;
};

class BlockSum {
public:
    BlockSum(Layout layout, BlockShape shape) : layout_(layout), shape_(shape) {}

    void add(const BlockTerm& term);
    /// Whether the sum left its bits at some term. An infinity or a NaN among the terms overrides
    /// it.
    [[nodiscard]] bool overflowed() const { return wrapped_ && !above_ && !below_; }

    struct Value {
        Fields<Integer> fields; ///< NaN after an overflow. The exponent may be out of range.
        int fraction_bits = 0;
    };
    [[nodiscard]] Value value() const;
    /// Rounded to nearest even.
    [[nodiscard]] Integer float_word() const;
    /// Through q().
    [[nodiscard]] Integer log_word(const Arithmetic<Integer>& arithmetic) const;

private:
    Layout layout_;
    BlockShape shape_;
    int scale_ = 0; ///< The largest `exponents` so far.
    Integer sum_ = 0;
    bool wrapped_ = false;
    bool above_ = false; ///< Plus infinity was met; a NaN counts as both infinities.
    bool below_ = false;
};

/// The format must be extended, or in base 2.
BlockTerm log_term(const Arithmetic<Integer>& arithmetic, const Integer& a, const Integer& b);

/// A multiplier of significands that has no columns below `cut`, and adds a constant for them.
struct ProductShape {
    int cut = 0;           ///< In fractional bits.
    int fraction_bits = 0; ///< Of the result, which is truncated.
    Integer constant = 0;  ///< In units of the last column.
};

ProductShape exact_shape(Layout layout);
/// The narrowest whose error is below 2^-(F + alpha), as that of p() is.
ProductShape truncated_shape(Layout layout, int alpha);

BlockTerm float_term(Layout layout, const ProductShape& shape, const Integer& a, const Integer& b);
/// term + c as a float word, with one rounding.
Integer add_term(Layout layout, const BlockTerm& term, const Integer& c);

} // namespace flma
