#include "gen/blocks/float_exp.hpp"

#include "gen/blocks/bit_heap.hpp"
#include "gen/blocks/rom.hpp"
#include "gen/blocks/shifters.hpp"
#include "gen/blocks/table_function.hpp"
#include "gen/blocks/unpacked.hpp"

namespace flmagen {
namespace {

constexpr int most_plain_bits = 5;
/// From this width up, a radix-4 shifter uses the least energy after mapping, although the search's
/// estimates do not show it.
constexpr int least_wide_shift = 32;

struct FixedMagnitude {
    Word bits;
    Signal too_large;
};

FixedMagnitude in_fixed_point(Builder& b, Choices& choices, const flma::FloatExpTables& tables,
                              const Unpacked& x) {
    const flma::Layout layout = tables.layout;
    Word significand = concatenate({x.fraction, {high}});
    int point = layout.F;
    if (!tables.scaled.empty()) {
        b.begin_block({"scale", "Lookup table (ROM) of significand times log2 e"});
        point = tables.scaled_bits;
        significand = rom(b, choices, "scale.rom", x.fraction, {tables.scaled, point + 2});
    }
    b.begin_block({"align", "Float-to-fixed shifter"});
    const Word field = resized(x.exponent, layout.E);
    const int width =
        width_of(significand) - point + tables.integer_bits - 1 + tables.fraction_bits;
    const int largest = layout.bias() + tables.integer_bits - 1;
    // The shift amount is `top` minus the exponent field. If `top` ends in ones, the amount's low
    // bits are just the field's bits inverted, and so arrive without glitches. The price is a wider
    // shifter.
    const bool wide = width >= least_wide_shift;
    const int plain_bits = wide ? 0 : choices.choose("align.plain_bits", most_plain_bits + 1);
    const int top = largest | ((1 << plain_bits) - 1);
    const Word placed = shifted(significand, top - layout.bias() + tables.fraction_bits - point);
    const Adder adder = choices.adder("exponents");
    const Word distance =
        subtract(b, adder, constant(top, flma::bit_length<std::int64_t>(top)), field).bits;
    const int levels = flma::bit_length<std::int64_t>(width_of(placed));
    // A zero operand is shifted out like any tiny number. Only a narrow exponent needs the zero
    // flag to force that.
    const Word amount =
        set_if(b, top < width_of(placed) ? x.zero : low, saturated(b, distance, levels));
    const Word moved =
        wide ? shifted_down_by_fours(b, placed, amount)
             : shifted_down(b, placed, amount,
                            choices.pick("align.order", {"short-first", "long-first"}, 1) != 0);
    return {resized(moved, width), at_least(b, adder, field, constant(largest + 1, layout.E))};
}

struct Reduced {
    Word multiples;
    Word residual;
};

/// One step of range reduction by multiples of ln 2. The last step's residual is in two's
/// complement.
Reduced reduced(Builder& b, Choices& choices, const flma::FloatExpTables& tables, std::size_t k,
                const Word& number) {
    const flma::ExpReduction<Integer>& reduction = tables.reductions[k];
    const int bits = std::max(reduction.below, tables.fraction_bits) + 1;
    RomContents contents{{}, bits + tables.layout.E};
    for (const auto& entry : reduction.entries)
        contents.entries.emplace_back(flma::low_bits(entry.offset, bits) | Integer(entry.multiples)
                                                                               << bits);
    b.begin_block({"multiples" + std::to_string(k + 1), "Lookup table (ROM) of multiples of ln 2"});
    const Word entry =
        rom(b, choices, "multiples.rom", shifted(number, -reduction.below), contents);
    b.begin_block({"residual" + std::to_string(k + 1), "Range reduction by multiples of ln 2"});
    return {shifted(entry, -bits), resized(add(b, choices.adder("residual"), resized(entry, bits),
                                               resized(number, reduction.below)),
                                           bits)};
}

} // namespace

Word float_exp(Builder& b, Choices& choices, const flma::FloatExpTables& tables, const Word& x) {
    const flma::Layout layout = tables.layout;
    b.begin_block(unpack_block());
    const Unpacked operand = unpack(b, layout, x);
    auto [residual, too_large] = in_fixed_point(b, choices, tables, operand);

    std::vector<Word> multiples;
    for (std::size_t k = 0; k < tables.reductions.size(); ++k) {
        const Reduced step = reduced(b, choices, tables, k, residual);
        multiples.push_back(step.multiples);
        residual = step.residual;
    }
    const bool binary = tables.reductions.empty();
    if (binary) {
        multiples = {shifted(residual, -tables.fraction_bits)};
        residual.resize(tables.fraction_bits);
    }
    b.begin_block({"sign", "Conditional negation of the residual"});
    residual = inverted_if(b, operand.negative, residual);

    b.begin_block({"exponent", "Exponent calculation"});
    const Adder adder = choices.adder("exponents");
    const Word twos =
        multiples.size() == 1 ? multiples[0] : add(b, adder, multiples[0], multiples[1]);
    BitHeap exponent(layout.E + 2);
    exponent.add(inverted_if(b, operand.negative, resized(twos, layout.E + 2)));
    exponent.add_constant(layout.bias());
    if (!binary) {
        exponent.add({operand.negative});
        exponent.subtract(residual.back(), 0);
    }
    // Summing the exponent early takes fewer registers. Summing it late, together with the
    // significand's carry, takes fewer gates.
    const bool early = choices.pick("exponent.sum", {"late", "early"}, 1) != 0;
    const Word before_carry = early ? exponent.sum(b, adder) : Word();

    const Word significand = table_function(b, choices, tables.power, residual).held;
    b.begin_block({"result", "Range check and packing"});
    exponent.add({significand.back()});
    const Word field =
        early ? increment(b, adder, before_carry, significand.back()) : exponent.sum(b, adder);
    return pack(b, layout,
                within_range(b, layout,
                             {.negative = low,
                              .exponent = resized(field, layout.E + 2),
                              .fraction = resized(significand, layout.F),
                              .zero = b.both(too_large, operand.negative),
                              .infinite = b.both(too_large, !operand.negative),
                              .nan = operand.nan}));
}

} // namespace flmagen
