#include "gen/blocks/logarithmic.hpp"

#include "gen/blocks/exp.hpp"
#include "gen/blocks/floating.hpp"
#include "gen/blocks/log.hpp"
#include "gen/blocks/table_function.hpp"

namespace flmagen {
namespace {

Block log_product_block() { return {"multiply", "Log-domain multiplier (adds the logs)"}; }

Word ln2_word(flma::Layout layout) {
    const Integer octave = flma::octave(layout);
    return constant(octave, flma::bit_length(octave));
}

} // namespace

Unpacked carried(Builder& b, Choices& choices, flma::Layout layout, Unpacked x) {
    const Signal carry = at_least(b, choices.adder("carry"), x.fraction, ln2_word(layout));
    x.fraction = gated(b, !carry, resized(x.fraction, layout.F));
    x.exponent =
        resized(increment(b, choices.adder("exponents"), x.exponent, carry), width_of(x.exponent));
    return within_range(b, layout, x);
}

FractionSum fraction_sum(Builder& b, Choices& choices, flma::Layout layout, const Word& x,
                         const Word& y) {
    b.begin_block(log_product_block());
    const Word sum = add(b, choices.adder("multiply"), x, y);
    if (layout.base == flma::Base::two) return {resized(sum, layout.F), sum.back()};
    const auto [reduced, borrow] =
        subtract(b, choices.adder("multiply.reduce"), sum, ln2_word(layout));
    return {resized(select(b, borrow, sum, reduced), layout.F), !borrow};
}

Unpacked log_product(Builder& b, Choices& choices, flma::Layout layout, const Unpacked& x,
                     const Unpacked& y) {
    const auto [fraction, carry] = fraction_sum(b, choices, layout, x.fraction, y.fraction);
    Unpacked product = product_head(b, choices, layout, x, y, carry);
    product.fraction = fraction;
    return within_range(b, layout, product);
}

Unpacked log_quotient(Builder& b, Choices& choices, flma::Layout layout, const Unpacked& x,
                      const Unpacked& y) {
    b.begin_block({"divide", "Subtracts the logarithms"});
    const auto [difference, borrow] = subtract(b, choices.adder("divide"), x.fraction, y.fraction);
    // The reciprocal of a number with exponent a has the exponent 2 bias - a, which in E bits is
    // ~a - 1.
    Unpacked inverse = y;
    inverse.exponent = resized(inverted(resized(y.exponent, layout.E)), layout.E + 2);
    inverse.exponent =
        subtract(b, choices.adder("exponents"), inverse.exponent, constant(2, 2)).bits;
    std::swap(inverse.zero, inverse.infinite);
    Unpacked quotient = product_head(b, choices, layout, x, inverse, !borrow);
    quotient.fraction = resized(
        select(b, borrow, add(b, choices.adder("divide.reduce"), difference, ln2_word(layout)),
               difference),
        layout.F);
    return within_range(b, layout, quotient);
}

Unpacked log_square_root(Builder& b, Choices& choices, flma::Layout layout, Unpacked x) {
    b.begin_block({"root", "Log-domain square root (halves the log)"});
    const Signal odd = !x.exponent[0]; // the bias is odd
    const Word sum =
        select(b, odd, add(b, choices.adder("root"), x.fraction, ln2_word(layout)), x.fraction);
    x.fraction = round_even(b, choices.adder("round"), sum, 1);
    x.exponent =
        slice(add(b, choices.adder("exponents"), x.exponent, constant(layout.bias(), layout.E)), 1,
              layout.E + 2);
    x.nan = b.either(x.nan, b.both(x.negative, !x.zero));
    return carried(b, choices, layout, x);
}

Unpacked to_linear(Builder& b, Choices& choices, const flma::Format& format, Unpacked x) {
    x.fraction = format.exp_tables
                     ? resized(table_function(b, choices, *format.exp_tables, x.fraction).held,
                               format.exp.y_bits)
                     : exponential(b, choices, format.exp, x.fraction);
    return x;
}

RawProduct raw_log_product(Builder& b, Choices& choices, const flma::Format& format, const Word& x,
                           const Word& y) {
    b.begin_block(log_product_block());
    const Word sum = add(b, choices.adder("multiply"), x, y);
    const int bits = format.exp.y_bits;
    if (format.word.base == flma::Base::two)
        return {table_function(b, choices, *format.exp_tables, resized(sum, format.word.F)).held,
                bits, sum.back()};
    if (format.exp_tables) {
        const auto [held, doubled] = table_function(b, choices, *format.exp_tables, sum);
        // The result can reach 4 only with inaccurate tables, and is then saturated.
        const Signal above = format.exp_tables->underflows ? b.both(doubled, held.back()) : low;
        return {
            concatenate({set_if(b, above, resized(held, bits + 1)), {b.both(held.back(), !above)}}),
            bits, doubled};
    }
    flma::ShiftAdd extended = format.exp;
    extended.extended = true;
    const auto [doubled, fraction] = normalized_exp(b, choices, extended, sum);
    return {concatenate({fraction, {high}}), bits, doubled};
}

Unpacked linear_product(Builder& b, Choices& choices, const flma::Format& format, const Word& left,
                        const Word& right) {
    b.begin_block(unpack_block());
    const Unpacked x = unpack(b, format.word, left);
    const Unpacked y = unpack(b, format.word, right);
    if (!format.extended) {
        const Unpacked product = log_product(b, choices, format.word, x, y);
        b.prefer_cut();
        return to_linear(b, choices, format, product);
    }
    b.begin_block(log_product_block());
    Unpacked product = product_head(b, choices, format.word, x, y, low);
    const RawProduct raw = raw_log_product(b, choices, format, x.fraction, y.fraction);
    const Signal two = slice(raw.bits, raw.fraction_bits + 1, 1)[0];
    const Signal doubled = b.either(raw.doubled, two);
    product.fraction = resized(select(b, two, shifted(raw.bits, -1), raw.bits), raw.fraction_bits);
    product.exponent = resized(increment(b, choices.adder("exponents"), product.exponent, doubled),
                               width_of(product.exponent));
    return within_range(b, format.word, product);
}

Unpacked to_log(Builder& b, Choices& choices, const flma::Format& format, Unpacked x) {
    b.begin_block(round_block());
    x = rounded(b, choices, x, format.log.x_bits);
    x.fraction = format.log_tables ? table_function(b, choices, *format.log_tables, x.fraction).held
                                   : logarithm(b, choices, format.log, x.fraction);
    b.begin_block({"carry", "Fraction carry into the exponent"});
    return carried(b, choices, format.word, x);
}

Word log_sum(Builder& b, Choices& choices, const flma::Format& format, const Word& x, const Word& y,
             Signal subtract) {
    const auto linear = [&](const Block& prefix, const Word& word) {
        b.set_block_prefix(prefix);
        b.begin_block(unpack_block());
        return to_linear(b, choices, format, unpack(b, format.word, word));
    };
    const Unpacked left = linear({"pa_", ", in a's log-to-linear conversion"}, x);
    Unpacked right = linear({"pb_", ", in b's log-to-linear conversion"}, y);
    right.negative = b.differ(right.negative, subtract);
    b.set_block_prefix(sum_prefix());
    b.prefer_cut();
    const Unpacked exact = float_sum(b, choices, padded(left, format.A), right);
    b.begin_block(round_block());
    const Unpacked sum = within_range(b, format.linear(), rounded(b, choices, exact, format.A));
    b.set_block_prefix(conversion_prefix());
    b.prefer_cut();
    return pack(b, format.word, to_log(b, choices, format, sum));
}

} // namespace flmagen
