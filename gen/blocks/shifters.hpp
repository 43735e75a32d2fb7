// Barrel shifters, and the normalizer.
#pragma once

#include "gen/blocks/word.hpp"

namespace flmagen {

struct Shifted {
    Word bits;
    Signal lost; ///< Whether a one was shifted out.
};

/// A logical right shift by any amount. `flush` shifts everything out, whatever the amount.
Shifted shift_right(Builder& b, Word word, const Word& amount, Signal flush = low);

/// A logical right shift with one stage for each bit of the amount, and no sticky bit. With
/// `long_first` it shifts by the large amounts first. Their select lines rarely change, so the
/// early stages glitch less.
Word shifted_down(Builder& b, Word word, const Word& amount, bool long_first);

/// A radix-4 form of shifted_down: each stage takes two bits of the amount, the large ones first.
/// It has fewer intermediate nets, and more gates drive each.
Word shifted_down_by_fours(Builder& b, Word word, const Word& amount);

/// A left shift whose result has `width` bits.
Shifted shift_left(Builder& b, Word word, const Word& amount, int width);

struct Normalized {
    Word bits; ///< The leading one is the top bit, unless the word is zero.
    Word count;
    Signal zero;
};

/// Shifts the leading one to the top. With `count_first`, a tree counts the leading zeros before
/// the shift. That is faster and larger than testing for zeros before each shift stage.
Normalized normalize(Builder& b, Word word, bool count_first);
/// The same for a word that is zero, or has its leading one among its top `span` bits.
Normalized normalize(Builder& b, Word word, bool count_first, int span);

} // namespace flmagen
