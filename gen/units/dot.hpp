// The frame of an inner-product unit: a pipelined product, an accumulator, and a slow conversion.
#pragma once

#include "gen/units/unit.hpp"

namespace flmagen {

/// Three pieces of combinational logic.
struct DotParts {
    decltype(Unit::logic) product; ///< a, b -> term
    int sum_bits = 0;
    decltype(Unit::logic) accumulate; ///< term, sum -> sum; all zeros is the empty sum.
    decltype(Unit::logic) convert{};  ///< sum -> results; without it the sum is the result.
};

decltype(Unit::sequential) dot_builder(DotParts parts);

} // namespace flmagen
