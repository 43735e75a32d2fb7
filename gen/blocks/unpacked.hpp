// Float and log words taken apart, and put together again.
#pragma once

#include "flma/floating.hpp"
#include "gen/blocks/choices.hpp"

namespace flmagen {

/// `nan` overrides the other flags, and `infinite` overrides `zero`; any overrides the fields.
struct Unpacked {
    Signal negative;
    Word exponent; ///< Biased, in two's complement, with at least two bits more than a word's.
    Word fraction; ///< Without the leading one.
    Signal zero;
    Signal infinite;
    Signal nan;
};

/// A product of two fractions that is not normalized: `bits` times 2 if `doubled`, and below 4.
struct RawProduct {
    Word bits;
    int fraction_bits = 0;
    Signal doubled = low;
};

Unpacked unpack(Builder& b, flma::Layout layout, const Word& word);

/// Turns an exponent outside the layout's range into the flags.
Unpacked within_range(Builder& b, flma::Layout layout, Unpacked value);

/// The fraction must have the layout's width, and the exponent be within its range.
Word pack(Builder& b, flma::Layout layout, const Unpacked& value);

/// The sign, flags and exponent of a product; `carry` is added to the exponent.
Unpacked product_head(Builder& b, Choices& choices, flma::Layout layout, const Unpacked& x,
                      const Unpacked& y, Signal carry);

/// Rounds the fraction to `bits`, to nearest even, carrying into the exponent.
Unpacked rounded(Builder& b, Choices& choices, Unpacked value, int bits);

/// All in one word, to pass through ports and registers, and back again.
Word flatten(const Unpacked& value);
Unpacked unflatten(const Word& word, int exponent_bits);

} // namespace flmagen
