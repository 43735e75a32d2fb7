// Plans each piece of a dot unit's logic, on the values that the pieces before it give.
#pragma once

#include "gen/dot/parts.hpp"
#include "gen/units/unit.hpp"

namespace flmagen {

/// The ports of each graph are those of ports.hpp.
struct DotPlan {
    std::optional<Part> tracker;
    Part product;
    Part loop;
    Part conversion;
    int conversion_cycles = 1; ///< The time that each stage of the conversion has.
    Schedule estimate{};       ///< The period, and whether the loops meet the clock.
};

DotPlan plan_dot(const DotParts& parts, const Unit& unit, const Target& target,
                 const Planner& plan);

} // namespace flmagen
