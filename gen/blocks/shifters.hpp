// Barrel shifters, and the normalizer.
#pragma once

#include "gen/blocks/word.hpp"

namespace flmagen {

struct Shifted {
    Word bits;
    Signal lost; ///< Whether a one was shifted out.
};

/// By any amount; `flush` shifts everything out whatever the amount.
Shifted shift_right(Builder& b, Word word, const Word& amount, Signal flush = low);

/// By less than 2^(the amount's bits), and with no note of what is lost. With `long_first` it
/// shifts by the large amounts first. Their select lines rarely change, so the early stages glitch
/// less.
Word shifted_down(Builder& b, Word word, const Word& amount, bool long_first);

/// The same by two bits of the amount in each stage, the large ones first. Fewer nets lie on the
/// way, and each has more gates before it.
Word shifted_down_by_fours(Builder& b, Word word, const Word& amount);

/// Within `width` bits.
Shifted shift_left(Builder& b, Word word, const Word& amount, int width);

struct Normalized {
    Word bits; ///< With the leading one on top, or else zero.
    Word count;
    Signal zero;
};

/// `count_first` counts the zeros in a tree and then shifts, which is faster and larger than
/// looking before each step.
Normalized normalize(Builder& b, Word word, bool count_first);
/// The same for a word that is zero, or has its leading one among its top `span` bits.
Normalized normalize(Builder& b, Word word, bool count_first, int span);

} // namespace flmagen
