#include "gen/fitting/piecewise.hpp"

#include "gen/blocks/cut_heap.hpp"
#include "gen/blocks/rom.hpp"

namespace flmagen {
namespace {

using Segments = std::span<const Piecewise::Segment>;

/// A multiplexer tree that selects the entry of the segment containing x. The segments have unequal
/// lengths, and together cover the range of x's low `bits` bits.
Word entry_by_halves(Builder& b, const Word& x, int bits, Segments segments,
                     std::span<const Integer> entries, int width) {
    if (segments.size() == 1) return constant(entries[0], width);
    const auto lower = static_cast<std::size_t>(std::ranges::count_if(
        segments, [&](const Piecewise::Segment& it) { return !flma::bit(it.start, bits - 1); }));
    const Word if_clear =
        entry_by_halves(b, x, bits - 1, segments.first(lower), entries.first(lower), width);
    const Word if_set =
        entry_by_halves(b, x, bits - 1, segments.subspan(lower), entries.subspan(lower), width);
    return select(b, x[bits - 1], if_set, if_clear);
}

} // namespace

int Piecewise::digits(flma::Digits Segment::*of) const {
    std::size_t most = 0;
    for (const Segment& segment : segments) most = std::max(most, (segment.*of).size());
    return static_cast<int>(most);
}

std::int64_t Piecewise::operator()(std::int64_t x) const {
    x ^= flip;
    const Segment& segment =
        is_uniform() ? segments[x >> low_bits()]
                     : *(std::ranges::upper_bound(segments, x, {}, &Segment::start) - 1);
    return flma::low_bits((segment.value + terms(segment, x - segment.start)) >> guard, y_bits);
}

Word Piecewise::gates(Builder& b, Choices& choices, const Word& x) const {
    const int sum_bits = y_bits + guard;
    const int slope_digits = digits(&Segment::slope);
    const int bend_digits = digits(&Segment::bend);
    const int bend_at = sum_bits + 2 * slope_digits;
    const int mask_at = bend_at + 2 * bend_digits;
    RomContents contents{{}, mask_at + low_bits()};
    for (const Segment& segment : segments)
        contents.entries.emplace_back(Integer(flma::low_bits(segment.value, sum_bits)) |
                                      padded_digit_code(segment.slope, slope_digits) << sum_bits |
                                      padded_digit_code(segment.bend, bend_digits) << bend_at |
                                      (flma::power_of_two(segment.bits) - 1) << mask_at);

    b.begin_block({"table", "Coefficient table (ROM)"});
    Word ordered = x;
    for (int i = 0; i < x_bits; ++i) ordered[i] = flma::bit(flip, i) ? !x[i] : x[i];
    const Word entry =
        is_uniform()
            ? rom(b, choices, "rom", shifted(ordered, -low_bits()), contents)
            : entry_by_halves(b, ordered, x_bits, segments, contents.entries, contents.width);
    Word u(low_bits() + 1, low);
    for (int i = 0; i < low_bits(); ++i) u[i] = b.both(ordered[i], entry[mask_at + i]);

    BitHeap sum(sum_bits);
    sum.add(resized(entry, sum_bits));
    if (bend_digits > 0) {
        b.begin_block({"square", "Squarer"});
        BitHeap square(std::max(1, 2 * low_bits() - 1 - square_dropped));
        add_half_square(b, square, u, square_dropped, 0, false);
        const Word squared = with_sign(square.sum(b, choices.adder("square")));
        b.begin_block({"bend", "Partial products of the quadratic term"});
        add_digit_rows(b, sum, squared, slice(entry, bend_at, 2 * bend_digits), bend_shift);
    }
    b.begin_block({"slope", "Linear term and final adder"});
    add_digit_rows(b, sum, u, slice(entry, sum_bits, 2 * slope_digits), slope_shift);
    return shifted(sum.sum(b, choices.adder("sum")), -guard);
}

} // namespace flmagen
