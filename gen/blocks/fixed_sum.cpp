#include "gen/blocks/fixed_sum.hpp"

#include "gen/blocks/floating.hpp"
#include "gen/blocks/shifters.hpp"

namespace flmagen {

Word fixed_sum(Builder& b, Choices& choices, flma::Layout layout, flma::Window window,
               const Unpacked& term, const Word& sum) {
    b.begin_block({"align", "Alignment shifter"});
    const int bits = width_of(term.fraction);
    const int width = window.bits();
    // The position of the leading one in the window. If it is negative, the term contributes
    // nothing.
    const int place_bits =
        flma::bit_length<std::int64_t>(layout.special() + std::abs(layout.bias() + window.lsb)) + 1;
    const Word place = resized(add(b, choices.adder("exponents"), term.exponent,
                                   constant(-layout.bias() - window.lsb, place_bits)),
                               place_bits);
    const Signal special = b.either(term.infinite, term.nan);
    const Word significand =
        gated(b, !any(b, {special, term.zero, place.back()}), concatenate({term.fraction, {high}}));
    const Shifted placed = shift_left(b, significand, resized(place, place_bits - 1), bits + width);

    b.begin_block(add_term_block());
    const Word total =
        add_or_subtract(b, choices.adder("sum.add"), sign_extended(resized(sum, width), width + 2),
                        shifted(placed.bits, -bits), term.negative);
    const Word top = shifted(total, 1 - width);
    const Signal left = b.both(any(b, top), !all(b, top));
    return concatenate({resized(total, width), {any(b, {sum.back(), special, placed.lost, left})}});
}

Unpacked fixed_to_float(Builder& b, Choices& choices, flma::Layout layout, flma::Window window,
                        const Word& sum) {
    b.begin_block({"normalize", "Normalization shifter"});
    const int width = window.bits();
    const Signal negative = sum[width - 1];
    const Word magnitude = increment(b, choices.adder("magnitude"),
                                     inverted_if(b, negative, resized(sum, width)), negative);
    const Normalized normal = normalize(b, resized(magnitude, width), choices.fast("normalize"));
    const int top = window.msb + layout.bias();
    const int exponent_bits =
        std::max(layout.E, flma::bit_length<std::int64_t>(std::abs(top) + width + 2)) + 2;
    return {.negative = negative,
            .exponent =
                lowered(b, choices.adder("exponents"), constant(top, exponent_bits), normal.count),
            .fraction = resized(normal.bits, width - 1),
            .zero = normal.zero,
            .infinite = low,
            .nan = sum.back()};
}

} // namespace flmagen
