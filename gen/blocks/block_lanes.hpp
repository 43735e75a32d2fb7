// The block accumulator's circuits for any number of lanes.
#pragma once

#include "gen/blocks/block_sum.hpp"

namespace flmagen {

/// The part of a product that is known early: all but its significand.
struct ProductHead {
    Signal negative;
    Signal zero;
    Signal infinite; ///< Set for a NaN too.
    Signal nan;
    Word exponent; ///< The sum of the two exponent fields, and of any carry from the fractions.
    Word rest{};   ///< What computing the significand needs, besides the operands.
};

/// Uses the same scale register, realignment and result logic as BlockCircuit.
class BlockLanes {
public:
    /// A product's significand has `integer_bits` integer bits and `fraction_bits` fractional bits.
    BlockLanes(const BlockCircuit& circuit, int integer_bits, int fraction_bits);

    /// The width of a term's distance: the right shift that aligns the term to the scale. A
    /// distance of all ones makes the term zero.
    [[nodiscard]] int distance_bits() const;

    /// Updates the scale. Each lane's tag holds its distance, its sign and its ProductHead::rest.
    BlockCircuit::Tracked track(Builder& b, Choices& choices, const std::vector<ProductHead>& heads,
                                const Word& scale, Signal first) const;
    [[nodiscard]] Word rest_in(const Word& tag) const { return shifted(tag, -distance_bits() - 1); }
    [[nodiscard]] Word term(const Word& tag, const Word& significand) const;

    Word accumulate(Builder& b, Choices& choices, const std::vector<Word>& terms,
                    const BlockCircuit::Scales& scales, const Word& sum, Signal empty) const;

private:
    BlockCircuit circuit_;
    int term_bits_; ///< The width of an aligned term, without its round bit.
    int lift_;      ///< The left shift that puts that round bit at bit 0 of a significand.
};

} // namespace flmagen
