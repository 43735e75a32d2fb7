// Unpacking and packing of float and log words.
#pragma once

#include "flma/floating.hpp"
#include "gen/blocks/choices.hpp"

namespace flmagen {

/// A number's fields and flags. `nan` overrides the other flags, `infinite` overrides `zero`, and
/// any of the three overrides the exponent and fraction.
struct Unpacked {
    Signal negative;
    Word exponent; ///< Biased, in two's complement, and at least two bits wider than the field.
    Word fraction; ///< Without the leading one.
    Signal zero;
    Signal infinite;
    Signal nan;
    Signal leading = high; ///< The hidden bit. It is 0 only for a subnormal not yet normalized.
};

/// An unnormalized product of two fractions. Its value is `bits`, times 2 if `doubled`, and is
/// below 4.
struct RawProduct {
    Word bits;
    int fraction_bits = 0;
    Signal doubled = low;
};

inline Block unpack_block() { return {"unpack", "Unpacking (zero, infinity, NaN)"}; }
inline Block round_block() { return {"round", "Rounding and range check"}; }
/// Prefixes of the blocks that add floats, and of those that convert a sum to the result's format.
inline Block sum_prefix() { return {"sum_", ", in the linear sum"}; }
inline Block conversion_prefix() { return {"q_", ", in the conversion of the sum"}; }

Unpacked unpack(Builder& b, flma::Layout layout, const Word& word);

/// The range check: sets `infinite` if the exponent overflows the layout, and `zero` if it
/// underflows.
Unpacked within_range(Builder& b, flma::Layout layout, Unpacked value);

/// The fraction must have the layout's width, and the exponent be within its range.
Word pack(Builder& b, flma::Layout layout, const Unpacked& value);

/// The sign, flags and exponent of a product; `carry` is added to the exponent.
Unpacked product_head(Builder& b, Choices& choices, flma::Layout layout, const Unpacked& x,
                      const Unpacked& y, Signal carry);

/// Pads the fraction with low zeros to `bits` bits.
Unpacked padded(Unpacked value, int bits);

/// Rounds the fraction to `bits`, to nearest even, carrying into the exponent.
Unpacked rounded(Builder& b, Choices& choices, Unpacked value, int bits);

/// A flattened number starts with its sign and its three flags.
inline constexpr int flattened_flags = 4;
/// These concatenate a number into one word, for ports and registers, and split it again.
Word flatten(const Unpacked& value);
Unpacked unflatten(const Word& word, int exponent_bits);

} // namespace flmagen
