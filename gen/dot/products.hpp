// The products of log words and of floats.
#pragma once

#include "flma/block.hpp"
#include "flma/elma.hpp"
#include "gen/blocks/block_lanes.hpp"
#include "gen/dot/parts.hpp"

namespace flmagen {

/// The form in which an accumulator takes a product.
enum class TermForm {
    /// A float. A log unit's is a linear word, and so overflows and underflows.
    normalized,
    /// A significand below 4 beside the operands' exponents, for one lane.
    unnormalized,
    /// A head, which has the whole exponent, and a significand that follows later.
    in_lanes,
};

/// The product of words that have exponents.
class RealProduct : public Product {
public:
    [[nodiscard]] virtual TermForm form() const = 0;
    /// The fields of an operand.
    [[nodiscard]] virtual flma::Layout layout() const = 0;
    /// Of a term's significand.
    [[nodiscard]] virtual int fraction_bits() const = 0;
    /// Of the exponent that `normalized` gives.
    [[nodiscard]] virtual int exponent_bits() const { return layout().E + 2; }
    /// The fixed-point window that holds every term and the carries of 2^16 of them.
    [[nodiscard]] virtual flma::Window whole_range() const;

    /// The same terms for a matrix product, in any form but `normalized`. There is none if they do
    /// not fit 32-bit integers, or would need too large a table.
    [[nodiscard]] virtual std::unique_ptr<const TileProduct> in_tiles() const = 0;

    /// For every form but `unnormalized`.
    virtual Unpacked normalized(Builder& b, Choices& choices, const Word& x,
                                const Word& y) const = 0;
    /// For the form `unnormalized`.
    virtual RawProduct raw_significand(Builder& b, Choices& choices, const Word& x,
                                       const Word& y) const = 0;

    // For the form `in_lanes`.
    [[nodiscard]] virtual int integer_bits() const = 0;
    [[nodiscard]] virtual int largest_exponent() const = 0; ///< Of a finite head.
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

/// The columns that a multiplier of significands leaves out.
struct Truncation {
    flma::ProductShape shape;
    /// In place of the shape's constant, the first column that is left out is added to the last.
    bool rounds = false;
};

std::shared_ptr<const RealProduct> product_of_floats(FloatLayout layout,
                                                     const Truncation& truncation, TermForm form);

} // namespace flmagen
