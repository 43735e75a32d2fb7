#include "gen/blocks/float_words.hpp"

#include "gen/blocks/floating.hpp"
#include "gen/blocks/shifters.hpp"

namespace flmagen {
namespace {

/// A round bit and a sticky bit.
constexpr int rounding_bits = 2;

/// The leading one and the top `bits` bits of the fraction. The last is a sticky bit: it is also
/// set if any dropped bit is.
Word sticky_significand(Builder& b, const Unpacked& value, int bits) {
    const int dropped = width_of(value.fraction) - bits;
    Word significand = concatenate({shifted(value.fraction, -dropped), {high}});
    significand[0] = b.either(significand[0], any(b, resized(value.fraction, dropped)));
    return significand;
}

Word shifted_sticky(Builder& b, const Word& word, const Word& amount) {
    Shifted moved = shift_right(b, word, amount);
    moved.bits[0] = b.either(moved.bits[0], moved.lost);
    return moved.bits;
}

Signal is_below_one(Builder& b, const Word& exponent) {
    return b.either(exponent.back(), !any(b, exponent));
}

/// Makes a number below the smallest normal one subnormal: its exponent becomes 0, and its leading
/// one shifts into the fraction.
Unpacked denormalized(Builder& b, Choices& choices, Unpacked value, int fraction_bits) {
    const Signal tiny = is_below_one(b, value.exponent);
    // Operand isolation: the exponent is forced to 1 for a normal number, so the shifter's select
    // lines do not toggle.
    Word low_exponent = gated(b, tiny, value.exponent);
    low_exponent[0] = b.either(low_exponent[0], !tiny);
    const Word amount = subtract(b, choices.adder("exponents"), {high}, low_exponent).bits;
    const int bits = fraction_bits + rounding_bits;
    value.fraction = resized(shifted_sticky(b, sticky_significand(b, value, bits), amount), bits);
    value.exponent = gated(b, !tiny, value.exponent);
    return value;
}

} // namespace

int exponent_bits(FloatLayout layout) {
    // Two subnormal factors and a cancellation lower an exponent by up to 4 F.
    return layout.subnormals ? flma::bit_length<std::int64_t>((2 << layout.E) + 4 * layout.F) + 1
                             : layout.E + 2;
}

Unpacked unpack_float(Builder& b, FloatLayout layout, const Word& word) {
    Unpacked value = unpack(b, layout.fields(), word);
    if (!layout.infinities) value.infinite = value.nan = all(b, resized(word, layout.E + layout.F));
    if (!layout.subnormals) return value;
    value.leading = !value.zero;
    value.exponent[0] = b.either(value.exponent[0], value.zero);
    value.zero = b.both(value.zero, !any(b, value.fraction));
    return value;
}

Unpacked normalized_float(Builder& b, Choices& choices, FloatLayout layout, const Word& word) {
    Unpacked value = unpack_float(b, layout, word);
    if (!layout.subnormals) return value;
    // Operand isolation: only subnormal numbers reach the shifter, so it does not toggle for normal
    // ones.
    const Normalized normal =
        normalize(b, concatenate({gated(b, !value.leading, value.fraction), {value.leading}}),
                  choices.fast("subnormal.normalize"));
    const Word kept = gated(b, value.leading, value.fraction);
    for (std::size_t i = 0; i < kept.size(); ++i)
        value.fraction[i] = b.either(kept[i], normal.bits[i]);
    value.exponent = subtract(b, choices.adder("exponents"),
                              resized(value.exponent, exponent_bits(layout)), normal.count)
                         .bits;
    value.leading = high;
    return value;
}

Unpacked rebiased(Builder& b, Choices& choices, Unpacked value, int bias, flma::Layout layout) {
    if (bias == layout.bias()) return value;
    const int width = 1 + std::max({width_of(value.exponent), layout.E + 1,
                                    flma::bit_length<std::int64_t>(std::abs(bias)) + 1});
    value.exponent =
        resized(add(b, choices.adder("exponents"), sign_extended(value.exponent, width),
                    constant(layout.bias() - bias, width)),
                width);
    return value;
}

Word float_result(Builder& b, Choices& choices, FloatLayout layout, Unpacked value) {
    if (layout.is_plain()) return float_result(b, choices, layout.fields(), value);
    b.begin_block(round_block());
    if (layout.subnormals) value = denormalized(b, choices, value, layout.F);
    value = rounded(b, choices, value, layout.F);
    if (!layout.subnormals) value.zero = b.either(value.zero, is_below_one(b, value.exponent));
    const Word field = resized(value.exponent, layout.E);
    const Signal at_top = b.both(all(b, field), layout.infinities ? high : all(b, value.fraction));
    const Signal overflow =
        b.both(!value.zero, b.either(at_top, any(b, shifted(value.exponent, -layout.E))));

    const int bits = layout.E + layout.F;
    const auto largest = layout.largest<Integer>();
    const Integer overflowed = largest + int{!layout.saturates};
    Word magnitude = gated(b, !value.zero, concatenate({value.fraction, field}));
    magnitude = select(b, overflow, constant(overflowed, bits), magnitude);
    magnitude =
        select(b, value.infinite,
               constant(layout.infinities ? Integer(largest + 1) : overflowed, bits), magnitude);
    magnitude = select(b, value.nan, constant(layout.nan<Integer>(), bits), magnitude);
    return concatenate({magnitude, {b.both(value.negative, !value.nan)}});
}

Converted fixed_result(Builder& b, Choices& choices, FixedLayout layout, const Unpacked& value,
                       int bias) {
    b.begin_block({"fixed", "Float-to-fixed shift and rounding"});
    const int bits = layout.bits;
    // The shift starts with the leading one at the word's top bit.
    const int top = bias + bits - 1 - layout.fraction_bits;
    const int width =
        1 + std::max(width_of(value.exponent), flma::bit_length<std::int64_t>(std::abs(top)) + 1);
    const Word amount = subtract(b, choices.adder("exponents"), constant(top, width),
                                 sign_extended(value.exponent, width))
                            .bits;
    const Word placed = shifted_sticky(b, sticky_significand(b, value, bits - 1 + rounding_bits),
                                       resized(amount, width - 1));
    const Adder adder = choices.adder("round");
    const Word magnitude = gated(b, !value.zero, round_even(b, adder, placed, rounding_bits));
    const Word steps = increment(
        b, adder, inverted_if(b, value.negative, resized(magnitude, bits + 2)), value.negative);
    const bool is_signed = layout.top == FixedLayout::Top::sign;
    const Word excess = slice(steps, bits - int{is_signed}, 2 + int{is_signed});
    const Signal outside = b.both(any(b, excess), is_signed ? !all(b, excess) : high);
    const Signal overflow =
        any(b, {outside, b.both(amount.back(), !value.zero), value.infinite, value.nan});
    Word end(bits, !value.negative);
    if (is_signed) end.back() = value.negative;
    return {gated(b, !value.nan, select(b, overflow, end, resized(steps, bits))), overflow};
}

} // namespace flmagen
