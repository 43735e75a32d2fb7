// The products of log words and of floats.
#pragma once

#include "flma/block.hpp"
#include "flma/elma.hpp"
#include "gen/blocks/block_lanes.hpp"
#include "gen/dot/parts.hpp"

namespace flmagen {

/// The form in which an accumulator takes a product.
enum class TermForm {
    /// A normalized float. In a log unit it is a linear word, so it can overflow and underflow.
    normalized,
    /// A significand below 4, with the operands' exponents kept apart. It is for one lane only.
    unnormalized,
    /// Two parts: a head, which has the sign and the whole exponent and is known early, and a
    /// significand that follows later.
    in_lanes,
};

/// The product of two floats or of two log words.
class RealProduct : public Product {
public:
    [[nodiscard]] virtual TermForm form() const = 0;
    /// The fields of an operand.
    [[nodiscard]] virtual flma::Layout layout() const = 0;
    /// The fraction bits of a term's significand.
    [[nodiscard]] virtual int fraction_bits() const = 0;
    /// The width of the exponent that `normalized` returns.
    [[nodiscard]] virtual int exponent_bits() const { return layout().E + 2; }
    /// The fixed-point range that holds every bit of every term, with carry bits for 2^16 terms.
    [[nodiscard]] virtual flma::Window whole_range() const;

    /// A vectorized model of the same terms, for matrix products in any form but `normalized`. It
    /// is null if the terms do not fit 32-bit integers, or would need too large a table.
    [[nodiscard]] virtual std::unique_ptr<const TileProduct> in_tiles() const = 0;

    /// The product as a normalized float. It serves every form but `unnormalized`.
    virtual Unpacked normalized(Builder& b, Choices& choices, const Word& x,
                                const Word& y) const = 0;
    /// The product's significand, for the form `unnormalized`.
    virtual RawProduct raw_significand(Builder& b, Choices& choices, const Word& x,
                                       const Word& y) const = 0;

    // The next four methods serve the form `in_lanes`.
    [[nodiscard]] virtual int integer_bits() const = 0;
    /// The largest `exponent` in the head of a finite product.
    [[nodiscard]] virtual int largest_exponent() const = 0;
    virtual ProductHead head(Builder& b, Choices& choices, const Word& x, const Word& y) const = 0;
    virtual Word significand(Builder& b, Choices& choices, const Word& x, const Word& y,
                             const Word& rest) const = 0;

    /// A term is its significand, as an integer, times 2^(head's exponent + this).
    [[nodiscard]] int unit_exponent() const { return -2 * layout().bias() - fraction_bits(); }

protected:
    /// `carry` is added to the exponents.
    static ProductHead head_of(Builder& b, Choices& choices, int exponent_bits, const Unpacked& x,
                               const Unpacked& y, Signal carry);
};

/// For unnormalized terms the format must be extended, or in base 2.
std::shared_ptr<const RealProduct> product_of_logs(const flma::Format& format, TermForm form);

/// Describes the low columns that a truncated multiplier of significands leaves out.
struct Truncation {
    flma::ProductShape shape;
    /// Selects variable correction: instead of the shape's constant, the highest dropped column is
    /// added to the lowest kept one.
    bool rounds = false;
};

std::shared_ptr<const RealProduct> product_of_floats(FloatLayout layout,
                                                     const Truncation& truncation, TermForm form);

} // namespace flmagen
