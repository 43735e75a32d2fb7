// Operations on words: wiring that needs no gates, and bitwise logic.
#pragma once

#include "flma/integer.hpp"
#include "netlist/graph/builder.hpp"

namespace flmagen {

using flma::Integer;

inline int width_of(const Word& word) { return static_cast<int>(word.size()); }

/// A constant word, in two's complement.
Word constant(const Integer& value, int width);
/// `count` bits from `first` on; those outside the word, on either side, are zero.
Word slice(const Word& word, int first, int count);
inline Word resized(const Word& word, int width) { return slice(word, 0, width); }
/// Shifts left by a positive count, or right by a negative one, which drops bits.
Word shifted(const Word& word, int count);
Word sign_extended(Word word, int width);
/// The least significant part comes first.
Word concatenate(std::initializer_list<Word> parts);
Word inverted(Word word);

Word gated(Builder& b, Signal keep, Word word);
Word set_if(Builder& b, Signal set, const Word& word);
Word inverted_if(Builder& b, Signal invert, Word word);
Word select(Builder& b, Signal choose, const Word& if_set, const Word& if_clear);
Signal any(Builder& b, Word word);
inline Signal all(Builder& b, const Word& word) { return !any(b, inverted(word)); }

/// Narrows an unsigned word to `width` bits, saturating to all ones if it does not fit.
Word saturated(Builder& b, const Word& word, int width);

/// Reads a constant table through a multiplexer tree. The table must have an entry for each
/// address.
Word lookup(Builder& b, const Word& address, std::span<const Integer> table, int width);

} // namespace flmagen
