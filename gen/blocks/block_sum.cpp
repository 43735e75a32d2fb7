#include "gen/blocks/block_sum.hpp"

#include "gen/blocks/fixed_sum.hpp"
#include "gen/blocks/lane_sum.hpp"
#include "gen/blocks/shifters.hpp"

namespace flmagen {

BlockCircuit::Tracked BlockCircuit::track(Builder& b, Choices& choices, const Word& x,
                                          const Word& y, const Word& scale, Signal first) const {
    b.begin_block({"track", "Maximum exponent and infinity flags"});
    const Unpacked left = unpack(b, layout_, x);
    const Unpacked right = unpack(b, layout_, y);
    const Unpacked head = product_head(b, choices, layout_, left, right, low);
    const int bits = layout_.E + 1;
    const Adder adder = choices.adder("track");
    const Word exponents =
        add(b, adder, resized(left.exponent, layout_.E), resized(right.exponent, layout_.E));
    const Word before = gated(b, !first, scale);
    const auto [distance, beyond] = subtract(b, adder, resized(before, bits), exponents);
    const Signal grew = b.both(beyond, !head.zero);
    const Signal above = b.either(head.nan, b.both(head.infinite, !head.negative));
    const Signal below = b.either(head.nan, b.both(head.infinite, head.negative));
    // The scale register loads only on a change, so its input need not wait for the comparison. A
    // first term that is zero loads 0, and after an infinity the scale no longer matters.
    const Word largest = gated(b, !head.zero, exponents);
    const Signal far =
        b.either(head.zero, b.both(!beyond, any(b, shifted(distance, -shift_bits()))));
    return {
        concatenate({largest, {b.either(before[bits], above), b.either(before[bits + 1], below)}}),
        any(b, {first, grew, head.infinite}),
        concatenate({gated(b, !beyond, resized(distance, shift_bits())), {far, head.negative}})};
}

Word BlockCircuit::term(Builder& b, Choices& choices, const RawProduct& product,
                        const Word& tag) const {
    b.begin_block({"distance", "Alignment shift amount"});
    // A product that may be doubled is positioned as if it were. If it is not, it is shifted right
    // by one more place.
    const bool may_double = product.doubled != low;
    const Word amount = increment(b, choices.adder("exponents"), resized(tag, shift_bits()),
                                  may_double ? !product.doubled : low);
    const Word placed =
        shifted(product.bits, fraction_bits() + 1 - product.fraction_bits + int{may_double});
    return concatenate(
        {{tag.back()},
         set_if(b, b.either(tag[shift_bits()], amount.back()), resized(amount, shift_bits())),
         placed});
}

Word BlockCircuit::realigned(Builder& b, Choices& choices, const Scales& scales, const Word& sum,
                             Signal empty) const {
    b.begin_block({"realign", "Accumulator realignment shifter"});
    const int bits = layout_.E + 1;
    const Signal moves = b.both(scales.changed, !empty);
    const Word growth =
        subtract(b, choices.adder("realign"), gated(b, moves, resized(scales.now, bits)),
                 gated(b, moves, resized(scales.before, bits)))
            .bits;
    // Inverting a negative word before and after the logical shift gives an arithmetic shift, which
    // rounds down.
    const Word isolated = gated(b, moves, sum);
    const Signal negative = isolated.back();
    const Word moved = inverted_if(
        b, negative,
        resized(shift_right(b, inverted_if(b, negative, isolated), growth).bits, width_of(sum)));
    Word result = gated(b, !scales.changed, sum);
    for (std::size_t i = 0; i < result.size(); ++i) result[i] = b.either(result[i], moved[i]);
    return result;
}

Word BlockCircuit::accumulate(Builder& b, Choices& choices, const Word& term, const Scales& scales,
                              const Word& sum, Signal empty) const {
    const Word before = realigned(b, choices, scales, resized(sum, sum_bits() - 1), empty);
    b.begin_block({"align", "Alignment shifter"});
    const Signal negative = term[0];
    const Word halves =
        shifted_down(b, shifted(term, -1 - shift_bits()), slice(term, 1, shift_bits()),
                     choices.pick("align.order", {"short-first", "long-first"}, 1) != 0);
    const Word addend = inverted_if(b, negative, resized(halves, fraction_bits() + 3));
    b.begin_block(add_term_block());
    const int bits = width_of(addend) - 1;
    const Word lower =
        add(b, choices.adder("sum.add"), resized(before, bits), shifted(addend, -1), addend[0]);
    const auto [upper, wrapped] =
        counted(b, shifted(before, -bits), b.both(lower.back(), !negative),
                b.both(!lower.back(), negative));
    return concatenate(
        {resized(lower, bits), upper, {b.either(wrapped, b.both(sum.back(), !empty))}});
}

BlockCircuit::Result BlockCircuit::result(Builder& b, Choices& choices, const Word& sum,
                                          const Word& scale) const {
    // The window is that of a scale of 0, which stands for 2^(-2 bias).
    const int unit = -2 * layout_.bias();
    Unpacked value = fixed_to_float(b, choices, layout_,
                                    {unit + shape_.headroom + 2, unit - fraction_bits()}, sum);
    const int bits = layout_.E + 1;
    const int width = std::max(width_of(value.exponent), bits + 2);
    value.exponent = resized(add(b, choices.adder("exponents"),
                                 sign_extended(value.exponent, width), resized(scale, bits)),
                             width);
    const Signal above = scale[bits];
    const Signal below = scale[bits + 1];
    value.infinite = b.either(above, below);
    value.negative = b.mux(value.infinite, below, value.negative);
    const Signal overflow = b.both(sum.back(), !value.infinite);
    value.nan = b.either(overflow, b.both(above, below));
    return {value, overflow};
}

} // namespace flmagen
