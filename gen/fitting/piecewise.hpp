// A piecewise polynomial of degree 0, 1 or 2: its bit-exact model and its circuit.
#pragma once

#include "flma/table.hpp"
#include "gen/blocks/choices.hpp"

namespace flmagen {

struct Piecewise {
    /// Covers the 2^bits inputs from `start` on. Its polynomial is in u, the input's low `bits`
    /// bits: `value`, `slope` and `bend` are the constant, linear and quadratic coefficients.
    struct Segment {
        std::int64_t start = 0;
        int bits = 0;
        std::int64_t value = 0;
        flma::Digits slope{};
        flma::Digits bend{};
    };

    int x_bits = 0;
    int y_bits = 0;
    /// A mask that is XORed into the operand. It puts signed operands in ascending order. It also
    /// turns a falling function into a rising one, because the radix-4 digits (-1 to 2) reach
    /// further above zero than below.
    std::int64_t flip = 0;
    int degree = 0;
    /// The address bits that select one of the longest segments. Where the function is hard to fit,
    /// some segments are halved.
    int address = 0;
    int guard = 0; ///< Guard bits: the sum's bits below the result's LSB.
    int slope_shift = 0;
    int square_dropped = 0;
    int bend_shift = 0;
    std::vector<Segment> segments{};

    [[nodiscard]] int low_bits() const { return x_bits - address; }
    [[nodiscard]] bool is_uniform() const { return segments.size() == std::size_t{1} << address; }
    /// The linear and quadratic terms, without the segment's constant.
    [[nodiscard]] std::int64_t terms(const Segment& segment, std::int64_t u) const {
        const std::int64_t line = flma::digit_rows(u, segment.slope, slope_shift);
        return segment.bend.empty() ? line
                                    : line + flma::digit_rows(flma::half_square(u, square_dropped),
                                                              segment.bend, bend_shift);
    }
    /// The most digits that this coefficient has in any segment.
    [[nodiscard]] int digits(flma::Digits Segment::*of) const;

    /// The model: maps an operand word to a result word.
    std::int64_t operator()(std::int64_t x) const;
    Word gates(Builder& b, Choices& choices, const Word& x) const;
};

} // namespace flmagen
