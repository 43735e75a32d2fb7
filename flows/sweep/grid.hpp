// Expands flags that hold lists and ranges into all combinations of their values.
#pragma once

#include "base/flags.hpp"

namespace flmagen {

inline constexpr std::size_t max_sweep_points = 100'000;

/// Each flag may be a list of values and ranges, as in "8,12..16,24..64:8". A parameter applies
/// to those of the units that have it. The points' order does not depend on how they were written.
std::vector<Arguments> expand_grid(const Arguments& flags);

} // namespace flmagen
