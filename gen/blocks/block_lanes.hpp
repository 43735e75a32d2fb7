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
    Word rest{};   ///< What the significand needs beside the operands.
};

/// It shares the scale's register, the realignment and the result with BlockCircuit.
class BlockLanes {
public:
    /// A product's significand has `integer_bits` above `fraction_bits`.
    BlockLanes(const BlockCircuit& circuit, int integer_bits, int fraction_bits);

    /// The bits of a term's distance from the scale. With all of them set the term is zero.
    [[nodiscard]] int distance_bits() const;

    /// Each lane's tag is its distance, its sign and its head's rest.
    BlockCircuit::Tracked track(Builder& b, Choices& choices, const std::vector<ProductHead>& heads,
                                const Word& scale, Signal first) const;
    [[nodiscard]] Word rest_in(const Word& tag) const { return shifted(tag, -distance_bits() - 1); }
    [[nodiscard]] Word term(const Word& tag, const Word& significand) const;

    Word accumulate(Builder& b, Choices& choices, const std::vector<Word>& terms,
                    const BlockCircuit::Scales& scales, const Word& sum, Signal empty) const;

private:
    BlockCircuit circuit_;
    int term_bits_; ///< Of a term at the scale, without its round bit.
    int lift_;      ///< From a significand's last bit to that round bit.
};

} // namespace flmagen
