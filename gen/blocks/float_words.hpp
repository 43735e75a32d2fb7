// Float words of any layout, subnormals and the OCP's FP8 among them, taken apart and put together.
#pragma once

#include "gen/blocks/unpacked.hpp"
#include "gen/formats/fixed_format.hpp"
#include "gen/formats/float_format.hpp"

namespace flmagen {

/// The bits, with a sign, that hold the exponent of any product or sum of such words.
int exponent_bits(FloatLayout layout);

/// A subnormal number keeps the least exponent, and has no leading one.
Unpacked unpack_float(Builder& b, FloatLayout layout, const Word& word);
/// A subnormal number is normalized, so its exponent may be zero or negative.
Unpacked normalized_float(Builder& b, Choices& choices, FloatLayout layout, const Word& word);

/// The same number, from an exponent with `bias` to one with the bias of `layout`.
Unpacked rebiased(Builder& b, Choices& choices, Unpacked value, int bias, flma::Layout layout);

/// FloatLayout::encode of a normalized number.
Word float_result(Builder& b, Choices& choices, FloatLayout layout, Unpacked value);

/// A word, and whether its number did not fit.
struct Converted {
    Word word;
    Signal overflow = low;

    /// As a unit's results.
    [[nodiscard]] std::vector<Word> ports(bool with_overflow) const {
        return with_overflow ? std::vector<Word>{word, {overflow}} : std::vector<Word>{word};
    }
};

/// Rounds a normalized number to nearest even. Beyond the range it gives the nearer end, and for a
/// NaN it gives 0.
Converted fixed_result(Builder& b, Choices& choices, FixedLayout layout, const Unpacked& value,
                       int bias);

} // namespace flmagen
