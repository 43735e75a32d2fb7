// Truncated sums on a bit heap, which omit the columns below a cut: signed words, partial products
// of stored radix-4 digits, and a folded squarer.
#pragma once

#include "flma/table.hpp"
#include "gen/blocks/bit_heap.hpp"

#include <limits>

namespace flmagen {

/// Makes an unsigned word signed, by adding a zero sign bit.
inline Word with_sign(const Word& word) { return concatenate({word, {low}}); }

/// Adds the two's complement word times 2^shift, rounded down where the shift is negative.
void add_signed(BitHeap& heap, const Word& word, int shift);

/// A radix-4 digit is stored in two bits, as the digit plus 1. A number's code is therefore the
/// number plus the bias that this function returns.
Integer digit_code_excess(int digits);
/// The code of these digits, padded with leading zero digits to `count` digits.
Integer padded_digit_code(const flma::Digits& digits, int count);
Word digit_code(const flma::Digits& digits);

/// Adds the partial products of the two's complement u and the coded digits, as flma::digit_rows
/// does.
void add_digit_rows(Builder& b, BitHeap& heap, const Word& u, const Word& code, int shift);

/// Adds or subtracts flma::half_square of the two's complement r, starting at `column`. With `end`,
/// it includes only the partial products that a square with `dropped` = `end` omits.
void add_half_square(Builder& b, BitHeap& heap, const Word& r, int dropped, int column,
                     bool subtract, int end = std::numeric_limits<int>::max());

} // namespace flmagen
