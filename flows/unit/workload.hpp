// The operations that a unit's energy is measured on.
#pragma once

#include "flows/measure/measure.hpp"
#include "gen/units/unit.hpp"

namespace flmagen {

/// The unit's typical operands; a dot unit gets whole vectors of N terms, back to back.
Workload random_workload(const Unit& unit, const Design& design, std::uint64_t seed,
                         std::optional<std::uint64_t> operations);

/// The user's operations, as if they ran in a loop, so that the last ones warm up for the first.
/// A dot unit's have `last` after the operands.
Workload given_workload(const Unit& unit, const Design& design,
                        const std::vector<Values>& operations);

} // namespace flmagen
