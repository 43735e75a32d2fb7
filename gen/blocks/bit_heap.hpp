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
    /// Adds `factor`, of either sign, where `bit` is set, as the fewest signed powers of two.
    void add_multiple(Signal bit, Integer factor);

    /// Each full adder takes the three bits of its column that settle first.
    [[nodiscard]] Word sum(Builder& b, Adder kind) const;

private:
    std::vector<Word> columns_;
    Integer constant_ = 0;
};

} // namespace flmagen
