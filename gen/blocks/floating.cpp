#include "gen/blocks/floating.hpp"

#include "gen/blocks/multiplier.hpp"
#include "gen/blocks/shifters.hpp"

namespace flmagen {
namespace {

Word significand(const Unpacked& value) { return concatenate({value.fraction, {value.leading}}); }

/// An unsigned comparison key that increases with the value's magnitude.
Word magnitude_key(const Unpacked& value) {
    Word key =
        concatenate({value.leading == high ? value.fraction : significand(value), value.exponent});
    key.back() = !key.back();
    return key;
}

} // namespace

RawProduct raw_float_product(Builder& b, Choices& choices, const flma::ProductShape& shape,
                             const Word& left, const Word& right) {
    b.begin_block(significands_block());
    const int missing = 2 * (width_of(left) - 1) - shape.cut;
    BitHeap heap(shape.cut + 2);
    heap.add_constant(shape.constant);
    // Only the rows that are not truncated may be Booth-recoded, since recoding them cannot change
    // the result.
    for (int i = 0; i < missing; ++i) heap.add(gated(b, right[i], shifted(left, i - missing)));
    add_product(b, heap, static_cast<Products>(choices.pick("multiply.booth", {"no", "yes"})), left,
                shifted(right, -missing));
    return {shifted(heap.sum(b, choices.adder("multiply")), shape.fraction_bits - shape.cut),
            shape.fraction_bits};
}

Unpacked float_product(Builder& b, Choices& choices, FloatLayout layout,
                       const flma::ProductShape& shape, const Word& left, const Word& right) {
    b.begin_block(unpack_block());
    const Unpacked x = normalized_float(b, choices, layout, left);
    const Unpacked y = normalized_float(b, choices, layout, right);
    const Word product = raw_float_product(b, choices, shape, significand(x), significand(y)).bits;
    b.begin_block({"product", "Product normalization and exponent adder"});
    Unpacked result = product_head(b, choices, layout.fields(), x, y, product.back());
    result.fraction =
        resized(select(b, product.back(), product, shifted(product, 1)), shape.fraction_bits + 1);
    return result;
}

Word lowered(Builder& b, Adder adder, const Word& exponent, const Word& count) {
    const int width = std::max(width_of(exponent), width_of(count) + 2);
    return subtract(b, adder, sign_extended(exponent, width), count).bits;
}

Unpacked float_sum(Builder& b, Choices& choices, Unpacked x, Unpacked y) {
    const int bits = std::max(width_of(x.fraction), width_of(y.fraction));
    x = padded(x, bits);
    y = padded(y, bits);
    const int width = std::max(width_of(x.exponent), width_of(y.exponent));
    for (Word* exponent : {&x.exponent, &y.exponent}) *exponent = sign_extended(*exponent, width);
    const Signal opposed = b.differ(x.negative, y.negative);

    b.begin_block(compare_block());
    const Signal x_leads =
        b.either(y.zero, b.both(!x.zero, at_least(b, choices.adder("sum.compare"), magnitude_key(x),
                                                  magnitude_key(y))));
    const Adder exponents = choices.adder("exponents");
    // The shift amount depends only on the exponents, so it need not wait for the comparison of the
    // fractions.
    const Word gap = subtract(b, exponents, x.exponent, y.exponent).bits;
    const Word distance =
        select(b, gap.back(), subtract(b, exponents, y.exponent, x.exponent).bits, gap);
    const Word exponent = select(b, x_leads, x.exponent, y.exponent);
    const Word larger = select(b, x_leads, significand(x), significand(y));
    const Word smaller = select(b, x_leads, significand(y), significand(x));

    b.begin_block({"align", "Alignment shifter"});
    const Signal alone = b.either(x.zero, y.zero);
    const Shifted aligned =
        shift_right(b, shifted(smaller, 2), resized(distance, width_of(distance) - 1), alone);

    b.begin_block({"add", "Significand adder"});
    const Word addend = concatenate({{b.both(aligned.lost, !alone)}, aligned.bits});
    const Word total =
        add_or_subtract(b, choices.adder("sum.add"), slice(larger, -3, bits + 5), addend, opposed);

    b.begin_block({"normalize", "Normalization shifter"});
    const Normalized normal = normalize(b, total, choices.fast("sum.normalize"));
    const Signal infinite = b.either(x.infinite, y.infinite);
    const Signal zero = b.either(normal.zero, b.both(x.zero, y.zero));
    const Signal finite_sign =
        b.both(b.mux(x_leads, x.negative, y.negative), !b.both(zero, opposed));
    return {.negative = b.mux(infinite, b.mux(x.infinite, x.negative, y.negative), finite_sign),
            .exponent = lowered(
                b, exponents, resized(increment(b, exponents, exponent, high), width_of(exponent)),
                normal.count),
            .fraction = resized(normal.bits, bits + 4),
            .zero = zero,
            .infinite = infinite,
            .nan = any(b, {x.nan, y.nan, all(b, {x.infinite, y.infinite, opposed})})};
}

int running_sum_bits(flma::Layout layout) { return layout.bits() + 3; }

Unpacked running_value(flma::Layout layout, const Word& sum) {
    Unpacked value = unflatten(sum, layout.E);
    value.exponent.resize(layout.E + 2);
    return value;
}

Word running_sum(Builder& b, Choices& choices, flma::Layout layout, const Unpacked& term,
                 const Word& sum, Signal empty) {
    b.begin_block(compare_block());
    Unpacked before = running_value(layout, sum);
    before.zero = b.either(before.zero, empty);
    for (Signal* flag : {&before.negative, &before.infinite, &before.nan})
        *flag = b.both(*flag, !empty);
    const Unpacked exact = float_sum(b, choices, term, before);
    b.begin_block(round_block());
    Unpacked after = within_range(b, layout, rounded(b, choices, exact, layout.F));
    after.exponent.resize(layout.E);
    return flatten(after);
}

Word float_result(Builder& b, Choices& choices, flma::Layout layout, const Unpacked& value) {
    b.begin_block(round_block());
    return pack(b, layout, within_range(b, layout, rounded(b, choices, value, layout.F)));
}

} // namespace flmagen
