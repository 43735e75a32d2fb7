// The frame of an inner-product unit: a pipelined product, an accumulator, and a slow conversion.
#pragma once

#include "gen/units/unit.hpp"

namespace flmagen {

/// Three pieces of combinational logic.
struct DotParts {
    Logic product; ///< a, b -> term
    int sum_bits = 0;
    Logic accumulate; ///< term, sum, empty -> sum; while `empty` is set, the sum before counts as
                      ///< zero.
    Logic convert;    ///< sum -> results
    bool slow_conversion = false; ///< Whether it needs several cycles.
};

Design build_dot(const DotParts& parts, const Unit& unit, const Target& target, const Planner& plan);

} // namespace flmagen
