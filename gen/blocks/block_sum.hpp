// The block accumulator, with the bits of flma::BlockSum.
#pragma once

#include "flma/block.hpp"
#include "gen/blocks/unpacked.hpp"

namespace flmagen {

/// The scale is the largest sum of exponent fields so far, with a flag for each infinity. It seldom
/// changes, so it is tracked at the input, and a term takes along only its sign and its shift.
class BlockCircuit {
public:
    BlockCircuit(flma::Layout layout, flma::BlockShape shape) : layout_(layout), shape_(shape) {}

    [[nodiscard]] int scale_bits() const { return layout_.E + 3; }
    /// With a flag on top that it has wrapped.
    [[nodiscard]] int sum_bits() const { return shape_.bits(layout_) + 1; }

    [[nodiscard]] int fraction_bits() const { return layout_.F + shape_.guard; }
    /// A term starts with so many bits: its sign, and a shift that is all ones for zero.
    [[nodiscard]] int head_bits() const { return 1 + shift_bits(); }

    struct Tracked {
        Word scale;
        Signal changed; ///< Always at a vector's first term.
        Word tag;       ///< For `term`.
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

    /// The sum, without its flag, shifted down by as much as the scale has grown.
    Word realigned(Builder& b, Choices& choices, const Scales& scales, const Word& sum,
                   Signal empty) const;

    struct Result {
        Unpacked value;
        Signal overflow;
    };
    Result result(Builder& b, Choices& choices, const Word& sum, const Word& scale) const;

private:
    /// Enough to shift a whole term out, with its rounding bit and three integer bits.
    [[nodiscard]] int shift_bits() const {
        return flma::bit_length<std::int64_t>(fraction_bits() + 4);
    }

    flma::Layout layout_;
    flma::BlockShape shape_;
};

} // namespace flmagen
