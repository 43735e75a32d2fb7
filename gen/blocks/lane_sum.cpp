#include "gen/blocks/lane_sum.hpp"

namespace flmagen {
namespace {

/// By default the top three bits are split off, since a block accumulator's term is seldom within
/// three bits of the largest one.
constexpr int usual_split_option = 2;

int bits_for_count(int count) { return flma::bit_length<std::int64_t>(count - 1); }

} // namespace

Wrapped counted(Builder& b, Word word, Signal up, Signal down) {
    Signal ones = high;
    Signal zeros = high;
    Signal wrapped = low;
    for (Signal& bit : word) {
        const Signal rises = b.both(up, ones);
        const Signal falls = b.both(down, zeros);
        wrapped = b.mux(bit, falls, rises);
        ones = b.both(ones, bit);
        zeros = b.both(zeros, !bit);
        bit = b.differ(bit, b.either(rises, falls));
    }
    return {word, wrapped};
}

LaneSum::LaneSum(Builder& b, Choices& choices, int term_bits, int lanes)
    : b_(b), choices_(choices), term_bits_(term_bits), lanes_(lanes),
      bits_(term_bits + bits_for_count(lanes)), heap_(bits_ + 2), positive_(bits_),
      negative_(bits_) {}

void LaneSum::add(const Word& magnitude, Signal negative, Signal round) {
    const std::array splits = {0, 2, 3, 4, 6, term_bits_ / 2, term_bits_};
    const int option =
        choices_.pick("sum.split", {"0", "2", "3", "4", "6", "half", "all"}, usual_split_option);
    const int low_bits = std::max(0, term_bits_ - splits[option]);
    const Word top = shifted(magnitude, -low_bits);
    positive_.add(gated(b_, !negative, top), low_bits);
    negative_.add(gated(b_, negative, top), low_bits);
    if (low_bits == 0 && round == low) return;
    // -(x + round) is ~x + !round - 2^low_bits.
    heap_.add(inverted_if(b_, negative, resized(magnitude, low_bits)));
    heap_.add({b_.differ(round, negative)});
    heap_.subtract(negative, low_bits);
}

Wrapped LaneSum::added_to(const Word& sum) {
    // The two trees' sums, and the old sum after them, join the main tree near its end.
    const int levels = bits_for_count(lanes_) + 1;
    heap_.set_arrival(levels);
    heap_.add(positive_.sum(b_, Adder::ripple));
    const Word taken = negative_.sum(b_, Adder::ripple);
    for (int column = 0; column < bits_; ++column) heap_.subtract(taken[column], column);
    const int width = width_of(sum);
    const Word wide = sign_extended(sum, std::max(width, bits_ + 1));
    heap_.add(resized(wide, bits_));

    // The sum's bits above the compressor tree change by at most one, so an up/down counter is
    // enough.
    const Word lower = heap_.sum(b_, choices_.adder("sum.add"));
    const Signal down = lower[bits_ + 1];
    const auto [upper, wrapped] =
        counted(b_, shifted(wide, -bits_), b_.both(lower[bits_], !down), down);
    const Word total = concatenate({resized(lower, bits_), upper});
    const Word signs = shifted(total, 1 - width);
    return {resized(total, width), b_.either(wrapped, b_.both(any(b_, signs), !all(b_, signs)))};
}

} // namespace flmagen
