// The block accumulator's circuits, bit-exact with flma::BlockSum.
#pragma once

#include "flma/block.hpp"
#include "gen/blocks/unpacked.hpp"

namespace flmagen {

/// The scale is the largest sum of exponent fields so far, with a flag for each sign of infinity.
/// It seldom changes, so it is tracked at the input, and a term carries only its sign and its shift
/// amount down the pipeline.
class BlockCircuit {
public:
    BlockCircuit(flma::Layout layout, flma::BlockShape shape) : layout_(layout), shape_(shape) {}

    [[nodiscard]] int scale_bits() const { return layout_.E + 3; }
    /// The width of the sum, including an overflow flag as its top bit.
    [[nodiscard]] int sum_bits() const { return shape_.bits(layout_) + 1; }

    [[nodiscard]] int fraction_bits() const { return layout_.F + shape_.guard; }
    /// The number of a term's low bits that hold its sign and its shift amount. The amount is all
    /// ones for a zero term.
    [[nodiscard]] int head_bits() const { return 1 + shift_bits(); }

    struct Tracked {
        Word scale;
        Signal changed; ///< Always set for a vector's first term.
        Word tag;       ///< The sign and shift information that `term` takes.
    };
    Tracked track(Builder& b, Choices& choices, const Word& x, const Word& y, const Word& scale,
                  Signal first) const;

    Word term(Builder& b, Choices& choices, const RawProduct& product, const Word& tag) const;

    /// The scales with and without this term, which differ only if `changed`.
    struct Scales {
        Word now;
        Word before;
        Signal changed;
    };
    Word accumulate(Builder& b, Choices& choices, const Word& term, const Scales& scales,
                    const Word& sum, Signal empty) const;

    /// Shifts the sum right by as much as the scale has grown. `sum` excludes the overflow flag.
    Word realigned(Builder& b, Choices& choices, const Scales& scales, const Word& sum,
                   Signal empty) const;

    struct Result {
        Unpacked value;
        Signal overflow;
    };
    Result result(Builder& b, Choices& choices, const Word& sum, const Word& scale) const;

private:
    /// The width of a shift amount: enough to shift out a whole term, with its round bit and three
    /// integer bits.
    [[nodiscard]] int shift_bits() const {
        return flma::bit_length<std::int64_t>(fraction_bits() + 4);
    }

    flma::Layout layout_;
    flma::BlockShape shape_;
};

} // namespace flmagen
