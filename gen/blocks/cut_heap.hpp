// Sums that have no columns below a cut: words, rows of stored digits, and a folded squarer.
#pragma once

#include "flma/table.hpp"
#include "gen/blocks/bit_heap.hpp"

#include <limits>

namespace flmagen {

/// An unsigned word as a signed one.
inline Word with_sign(const Word& word) { return concatenate({word, {low}}); }

/// Adds the two's complement word times 2^shift, rounded down where the shift is negative.
void add_signed(BitHeap& heap, const Word& word, int shift);

/// Radix-4 digits are stored as two bits each, which hold the digit plus 1. So the code of a number
/// is that number plus this.
Integer digit_code_excess(int digits);
/// The code of these digits, with zeros above them up to `count`.
Integer padded_digit_code(const flma::Digits& digits, int count);
Word digit_code(const flma::Digits& digits);

/// Adds flma::digit_rows of the two's complement u.
void add_digit_rows(Builder& b, BitHeap& heap, const Word& u, const Word& code, int shift);

/// Adds flma::half_square of the two's complement r at this column, or subtracts it. With `end`, it
/// leaves out the bits that a square which drops `end` columns has.
void add_half_square(Builder& b, BitHeap& heap, const Word& r, int dropped, int column,
                     bool subtract, int end = std::numeric_limits<int>::max());

} // namespace flmagen
