// Adds the terms of all lanes to a two's complement sum, in one compressor tree.
#pragma once

#include "gen/blocks/bit_heap.hpp"
#include "gen/blocks/choices.hpp"

namespace flmagen {

/// A two's complement word, and whether it has overflowed.
struct Wrapped {
    Word bits;
    Signal wrapped;
};

/// Increments or decrements a word. Its gates toggle only when the word changes, whereas an adder's
/// would toggle with the sign of every term.
Wrapped counted(Builder& b, Word word, Signal up, Signal down);

class LaneSum {
public:
    /// No term's magnitude may exceed 2^term_bits.
    LaneSum(Builder& b, Choices& choices, int term_bits, int lanes);

    /// Adds +-(magnitude + round).
    void add(const Word& magnitude, Signal negative, Signal round = low);
    /// Gives access to the heap, for terms that come as weighted bits.
    BitHeap& heap() { return heap_; }

    /// The sum with all terms added.
    [[nodiscard]] Wrapped added_to(const Word& sum);

private:
    Builder& b_;
    Choices& choices_;
    int term_bits_;
    int lanes_;
    int bits_; ///< No sum of the terms exceeds 2^bits_ in magnitude.
    BitHeap heap_;
    /// The magnitudes' top bits are seldom set. They go to these trees, one for each sign, so that
    /// they do not toggle with the sign as they would in two's complement.
    BitHeap positive_;
    BitHeap negative_;
};

} // namespace flmagen
