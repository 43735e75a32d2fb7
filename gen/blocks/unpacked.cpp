#include "gen/blocks/unpacked.hpp"

namespace flmagen {

Unpacked unpack(Builder& b, flma::Layout layout, const Word& word) {
    const Word exponent = slice(word, layout.F, layout.E);
    const Word fraction = resized(word, layout.F);
    const Signal special = all(b, exponent);
    return {.negative = word.back(),
            .exponent = resized(exponent, layout.E + 2),
            .fraction = fraction,
            .zero = !any(b, exponent),
            .infinite = special,
            .nan = b.both(special, any(b, fraction))};
}

Unpacked within_range(Builder& b, flma::Layout layout, Unpacked value) {
    const Word field = resized(value.exponent, layout.E);
    const Signal below_zero = value.exponent.back();
    const Signal too_large =
        b.both(!below_zero, b.either(all(b, field), any(b, shifted(value.exponent, -layout.E))));
    value.infinite = b.either(value.infinite, b.both(too_large, !value.zero));
    value.zero = b.either(value.zero, b.either(below_zero, !any(b, value.exponent)));
    value.exponent = resized(field, layout.E + 2);
    return value;
}

Word pack(Builder& b, flma::Layout layout, const Unpacked& value) {
    const Signal special = b.either(value.infinite, value.nan);
    Word fraction = gated(b, !b.either(special, value.zero), value.fraction);
    fraction.back() = b.either(fraction.back(), value.nan);
    const Word exponent =
        set_if(b, special, gated(b, !value.zero, resized(value.exponent, layout.E)));
    return concatenate({fraction, exponent, {b.both(value.negative, !value.nan)}});
}

Unpacked product_head(Builder& b, Choices& choices, flma::Layout layout, const Unpacked& x,
                      const Unpacked& y, Signal carry) {
    const Adder adder = choices.adder("exponents");
    const int width = width_of(x.exponent);
    const Word unbiased =
        resized(add(b, adder, x.exponent, constant(-layout.bias(), width)), width);
    const Signal zero = b.either(x.zero, y.zero);
    const Signal infinite = b.either(x.infinite, y.infinite);
    return {.negative = b.differ(x.negative, y.negative),
            .exponent = resized(add(b, adder, unbiased, y.exponent, carry), width),
            .fraction = {},
            .zero = zero,
            .infinite = infinite,
            .nan = any(b, {x.nan, y.nan, b.both(zero, infinite)})};
}

Unpacked padded(Unpacked value, int bits) {
    value.fraction = shifted(value.fraction, bits - width_of(value.fraction));
    return value;
}

Unpacked rounded(Builder& b, Choices& choices, Unpacked value, int bits) {
    const Word fraction =
        round_even(b, choices.adder("round"), value.fraction, width_of(value.fraction) - bits);
    value.fraction = resized(fraction, bits);
    value.exponent =
        resized(increment(b, choices.adder("exponents"), value.exponent, fraction.back()),
                width_of(value.exponent));
    return value;
}

Word flatten(const Unpacked& value) {
    return concatenate(
        {{value.negative, value.zero, value.infinite, value.nan}, value.exponent, value.fraction});
}

Unpacked unflatten(const Word& word, int exponent_bits) {
    return {.negative = word[0],
            .exponent = slice(word, flattened_flags, exponent_bits),
            .fraction = shifted(word, -flattened_flags - exponent_bits),
            .zero = word[1],
            .infinite = word[2],
            .nan = word[3]};
}

} // namespace flmagen
