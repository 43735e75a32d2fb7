// Plans each piece of a dot unit's logic, on the values that the pieces before it give.
#pragma once

#include "gen/dot/parts.hpp"
#include "gen/units/unit.hpp"

namespace flmagen {

/// The ports of each graph are those of ports.hpp.
struct DotPlan {
    std::optional<Part> tracker;
    Part product; ///< Of one lane. With no stages, it only hands the operands to the loop.
    Part loop;
    Part conversion;
    bool gates_zeros = false;  ///< Whether a lane's last registers get no clock for a term of zero.
    int conversion_cycles = 1; ///< The time that each stage of the conversion has.
    Schedule estimate{};       ///< The period, and whether the loops meet the clock.
};

DotPlan plan_dot(const DotParts& parts, const Unit& unit, const Target& target,
                 const Planner& plan);

} // namespace flmagen
