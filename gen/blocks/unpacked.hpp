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
    Signal leading = high; ///< Only a subnormal float that was left as it is lacks its leading one.
};

/// A product of two fractions that is not normalized: `bits` times 2 if `doubled`, and below 4.
struct RawProduct {
    Word bits;
    int fraction_bits = 0;
    Signal doubled = low;
};

inline Block unpack_block() { return {"unpack", "Finds zeros, infinities and NaN"}; }
inline Block round_block() { return {"round", "Rounds, and checks the range"}; }
/// Prefixes of the blocks that add floats, and of those that convert a sum to the result's format.
inline Block sum_prefix() { return {"sum_", ", in the linear sum"}; }
inline Block conversion_prefix() { return {"q_", ", in the conversion of the sum"}; }

Unpacked unpack(Builder& b, flma::Layout layout, const Word& word);

/// Turns an exponent outside the layout's range into the flags.
Unpacked within_range(Builder& b, flma::Layout layout, Unpacked value);

/// The fraction must have the layout's width, and the exponent be within its range.
Word pack(Builder& b, flma::Layout layout, const Unpacked& value);

/// The sign, flags and exponent of a product; `carry` is added to the exponent.
Unpacked product_head(Builder& b, Choices& choices, flma::Layout layout, const Unpacked& x,
                      const Unpacked& y, Signal carry);

/// With zeros below the fraction, so that it has `bits` bits.
Unpacked padded(Unpacked value, int bits);

/// Rounds the fraction to `bits`, to nearest even, carrying into the exponent.
Unpacked rounded(Builder& b, Choices& choices, Unpacked value, int bits);

/// A flattened number starts with its sign and its three flags.
inline constexpr int flattened_flags = 4;
/// All in one word, to pass through ports and registers, and back again.
Word flatten(const Unpacked& value);
Unpacked unflatten(const Word& word, int exponent_bits);

} // namespace flmagen
