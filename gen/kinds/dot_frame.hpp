// The frame of an inner-product unit: a pipelined product, an accumulator, and a slow conversion.
#pragma once

#include "gen/units/unit.hpp"

namespace flmagen {

/// The pieces of combinational logic.
struct DotParts {
    Logic product; ///< a, b -> term
    int sum_bits = 0;
    /// term, sum, empty -> sum. While `empty` is set, the sum before counts as zero.
    Logic accumulate;
    Logic convert;                ///< sum -> results
    bool slow_conversion = false; ///< Whether it needs several cycles.

    /// A block accumulator has a scale, which is kept at the input and follows only the terms that
    /// change it: a, b, scale, first -> scale, changed, tag. `product` then takes the tag too,
    /// `accumulate` the scale, the scale before and `changed`, and `convert` the scale above the
    /// sum.
    Logic track{};
    int scale_bits = 0;
};

Design build_dot(const DotParts& parts, const Unit& unit, const Target& target,
                 const Planner& plan);

} // namespace flmagen
