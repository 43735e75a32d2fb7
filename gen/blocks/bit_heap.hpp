// Sums weighted bits in carry-save form, with one carry-propagating addition at the end.
#pragma once

#include "gen/blocks/adders.hpp"

namespace flmagen {

/// The sum is taken modulo 2^width.
class BitHeap {
public:
    explicit BitHeap(int width) : columns_(width) {}

    void add(const Word& word, int shift = 0);
    void add_constant(const Integer& value) { constant_ += value; }
    void subtract(Signal bit, int column);
    /// Adds `factor`, which may be negative, if `bit` is set. The factor is recoded into the fewest
    /// signed powers of two.
    void add_multiple(Signal bit, Integer factor);

    /// Sets the arrival time, in full-adder delays, of the bits that are added after this call.
    void set_arrival(int adders) { arrival_ = adders; }

    /// Builds the compressor tree and the final adder. Each full adder takes the three bits of its
    /// column that arrive first.
    [[nodiscard]] Word sum(Builder& b, Adder kind) const;

private:
    struct Bit {
        Signal signal;
        int arrival;
    };

    std::vector<std::vector<Bit>> columns_;
    int arrival_ = 0;
    Integer constant_ = 0;
};

} // namespace flmagen
