#include "gen/blocks/fixed_lanes.hpp"

#include "gen/blocks/fixed_sum.hpp"
#include "gen/blocks/lane_sum.hpp"
#include "gen/blocks/shifters.hpp"

namespace flmagen {
namespace {

/// A smaller offset is not subtracted from the exponents, since the adder would cost more than it
/// saves in the shifter.
constexpr int least_offset = 8;

} // namespace

FixedLanes::FixedLanes(flma::Window window, Products products)
    : significand_bits_(products.significand_bits) {
    // At this exponent, the significand's LSB lines up with the window's LSB.
    const int level = window.lsb - products.unit;
    const int lowest = std::min(level - significand_bits_ + 1, products.largest);
    least_exponent_ = lowest < least_offset ? 0 : lowest;
    dropped_ = level - least_exponent_;
    term_bits_ = std::clamp(products.largest + significand_bits_ - level, 1, window.bits());
    shift_bits_ = flma::bit_length<std::int64_t>(
        std::clamp(dropped_ + term_bits_ - 1, 0, products.largest - least_exponent_));
}

Word FixedLanes::term(Builder& b, Choices& choices, const ProductHead& head,
                      const Word& significand) const {
    b.begin_block({"place", "Alignment shift amount"});
    const auto [shift, under] = subtract(b, choices.adder("exponents"), head.exponent,
                                         constant(least_exponent_, width_of(head.exponent)));
    const Signal adds = b.both(!head.zero, !under);
    const Signal beyond = all(b, {adds, any(b, shifted(shift, -shift_bits_)), any(b, significand)});
    return concatenate({{adds, b.either(head.infinite, beyond), head.negative},
                        resized(shift, shift_bits_),
                        significand});
}

Word FixedLanes::accumulate(Builder& b, Choices& choices, const std::vector<Word>& terms,
                            const Word& sum) const {
    b.begin_block({"align", "Alignment shifter"});
    LaneSum total(b, choices, term_bits_, static_cast<int>(terms.size()));
    Word overflows = {sum.back()};
    for (const Word& term : terms) {
        const Word significand = gated(b, term[0], shifted(term, -flag_bits - 1 - shift_bits_));
        const Shifted placed = shift_left(b, significand, slice(term, flag_bits + 1, shift_bits_),
                                          std::max(0, dropped_ + term_bits_));
        total.add(slice(placed.bits, dropped_, term_bits_), term[flag_bits]);
        overflows.push_back(b.either(term[1], placed.lost));
    }
    b.begin_block(add_term_block());
    const auto [bits, wrapped] = total.added_to(resized(sum, width_of(sum) - 1));
    overflows.push_back(wrapped);
    return concatenate({bits, {any(b, overflows)}});
}

} // namespace flmagen
