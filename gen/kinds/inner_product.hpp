// The kind of unit that sums a vector of terms, taking one for each lane in each cycle.
#pragma once

#include "gen/dot/parts.hpp"
#include "gen/units/unit.hpp"

namespace flmagen {

/// `terms` is the length of the vectors that it is tuned and measured for.
std::shared_ptr<const UnitKind> inner_product(int terms, DotParts parts);

} // namespace flmagen
