#include "gen/blocks/block_lanes.hpp"

#include "gen/blocks/fixed_sum.hpp"
#include "gen/blocks/lane_sum.hpp"
#include "gen/blocks/shifters.hpp"

namespace flmagen {
namespace {

struct Largest {
    Word bits;
    Word reached; ///< For each word, whether it is the largest.
};

/// Finds the maximum by elimination, from the top bit down. A word drops out at the first bit where
/// it has a 0 and another candidate has a 1. Only the words that are `alive` take part.
Largest largest_of(Builder& b, const std::vector<Word>& words, Word alive) {
    Word largest(words[0].size());
    for (std::size_t bit = largest.size(); bit-- > 0;) {
        Word having;
        for (std::size_t i = 0; i < words.size(); ++i)
            having.push_back(b.both(alive[i], words[i][bit]));
        largest[bit] = any(b, having);
        for (std::size_t i = 0; i < words.size(); ++i)
            alive[i] = b.both(alive[i], b.either(words[i][bit], !largest[bit]));
    }
    return {largest, alive};
}

} // namespace

BlockLanes::BlockLanes(const BlockCircuit& circuit, int integer_bits, int fraction_bits)
    : circuit_(circuit), term_bits_(integer_bits + circuit.fraction_bits()),
      lift_(circuit.fraction_bits() + 1 - fraction_bits) {}

int BlockLanes::distance_bits() const { return flma::bit_length<std::int64_t>(term_bits_ + 1); }

BlockCircuit::Tracked BlockLanes::track(Builder& b, Choices& choices,
                                        const std::vector<ProductHead>& heads, const Word& scale,
                                        Signal first) const {
    b.begin_block({"track", "Maximum exponent and infinity flags"});
    const int bits = width_of(heads[0].exponent);
    const Word before = gated(b, !first, scale);
    std::vector<Word> exponents;
    Word alive;
    Word above = {before[bits]};
    Word below = {before[bits + 1]};
    Word changes = {first};
    for (const ProductHead& head : heads) {
        exponents.push_back(head.exponent);
        alive.push_back(!head.zero);
        above.push_back(b.either(head.nan, b.both(head.infinite, !head.negative)));
        below.push_back(b.either(head.nan, b.both(head.infinite, head.negative)));
        changes.push_back(head.infinite);
    }
    exponents.push_back(resized(before, bits));
    alive.push_back(high);
    const auto [largest, reached] = largest_of(b, exponents, alive);
    changes.push_back(!reached.back());
    BlockCircuit::Tracked tracked{
        concatenate({largest, {any(b, above), any(b, below)}}), any(b, changes), {}};

    b.begin_block({"distance", "Alignment shift amount"});
    for (const ProductHead& head : heads) {
        const Word distance = subtract(b, choices.adder("distance"), largest, head.exponent).bits;
        const Signal far = b.either(head.zero, any(b, shifted(distance, -distance_bits())));
        tracked.tag = concatenate({tracked.tag,
                                   set_if(b, far, resized(distance, distance_bits())),
                                   {head.negative},
                                   head.rest});
    }
    return tracked;
}

Word BlockLanes::term(const Word& tag, const Word& significand) const {
    return concatenate({resized(tag, distance_bits() + 1), shifted(significand, lift_)});
}

Word BlockLanes::accumulate(Builder& b, Choices& choices, const std::vector<Word>& terms,
                            const BlockCircuit::Scales& scales, const Word& sum,
                            Signal empty) const {
    const Word before =
        circuit_.realigned(b, choices, scales, resized(sum, width_of(sum) - 1), empty);
    b.begin_block({"align", "Alignment shifter"});
    const bool long_first = choices.pick("align.order", {"short-first", "long-first"}, 1) != 0;
    LaneSum total(b, choices, term_bits_, static_cast<int>(terms.size()));
    for (const Word& term : terms) {
        const Word halves = shifted_down(b, shifted(term, -distance_bits() - 1),
                                         resized(term, distance_bits()), long_first);
        total.add(shifted(halves, -1), term[distance_bits()], halves[0]);
    }
    b.begin_block(add_term_block());
    const auto [bits, wrapped] = total.added_to(before);
    return concatenate({bits, {b.either(wrapped, b.both(sum.back(), !empty))}});
}

} // namespace flmagen
