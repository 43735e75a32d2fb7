// Unpacking and packing of floats of any layout, including subnormals and the OCP's FP8 formats.
#pragma once

#include "gen/blocks/unpacked.hpp"
#include "gen/formats/fixed_format.hpp"
#include "gen/formats/float_format.hpp"

namespace flmagen {

/// The width of a signed exponent that can hold any product or sum of two words of this layout.
int exponent_bits(FloatLayout layout);

/// Unpacks without normalizing: a subnormal number gets the minimum exponent, and has no leading
/// one.
Unpacked unpack_float(Builder& b, FloatLayout layout, const Word& word);
/// Unpacks and normalizes, so a subnormal number's exponent may be zero or negative.
Unpacked normalized_float(Builder& b, Choices& choices, FloatLayout layout, const Word& word);

/// Changes the exponent's bias from `bias` to that of `layout`.
Unpacked rebiased(Builder& b, Choices& choices, Unpacked value, int bias, flma::Layout layout);

/// Rounds and packs a normalized number, bit-exact with FloatLayout::encode.
Word float_result(Builder& b, Choices& choices, FloatLayout layout, Unpacked value);

/// The result of a conversion, and whether the number overflowed the format.
struct Converted {
    Word word;
    Signal overflow = low;

    /// The words for a unit's output ports.
    [[nodiscard]] std::vector<Word> ports(bool with_overflow) const {
        return with_overflow ? std::vector<Word>{word, {overflow}} : std::vector<Word>{word};
    }
};

/// Converts a normalized number to fixed point, rounding to nearest even. A number outside the
/// range saturates, and a NaN gives 0.
Converted fixed_result(Builder& b, Choices& choices, FixedLayout layout, const Unpacked& value,
                       int bias);

} // namespace flmagen
