// A function in segments, each of which is a constant, a line or a parabola: its model and gates.
#pragma once

#include "flma/table.hpp"
#include "gen/blocks/choices.hpp"

namespace flmagen {

struct Piecewise {
    /// Of the inputs from `start` on, which differ in their `bits` low bits, u.
    struct Segment {
        std::int64_t start = 0;
        int bits = 0;
        std::int64_t value = 0;
        flma::Digits slope{};
        flma::Digits bend{};
    };

    int x_bits = 0;
    int y_bits = 0;
    /// Is XORed into the operand. It puts a signed one in order, and turns a falling function into
    /// a rising one, since digits reach further above zero than below.
    std::int64_t flip = 0;
    int degree = 0;
    int address =
        0;         ///< Of the longest segments. Where the function is hard to fit, some are halved.
    int guard = 0; ///< The sum's bits below the result's.
    int slope_shift = 0;
    int square_dropped = 0;
    int bend_shift = 0;
    std::vector<Segment> segments{};

    [[nodiscard]] int low_bits() const { return x_bits - address; }
    [[nodiscard]] bool is_uniform() const { return segments.size() == std::size_t{1} << address; }
    /// The sum without the segment's value.
    [[nodiscard]] std::int64_t terms(const Segment& segment, std::int64_t u) const {
        const std::int64_t line = flma::digit_rows(u, segment.slope, slope_shift);
        return segment.bend.empty() ? line
                                    : line + flma::digit_rows(flma::half_square(u, square_dropped),
                                                              segment.bend, bend_shift);
    }
    /// The most digits that a segment has.
    [[nodiscard]] int digits(flma::Digits Segment::*of) const;

    /// From a word to a word.
    std::int64_t operator()(std::int64_t x) const;
    Word gates(Builder& b, Choices& choices, const Word& x) const;
};

} // namespace flmagen
