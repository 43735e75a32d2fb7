// Structures and pipelines each piece of a dot unit's logic, using the outputs of the pieces before
// it as sample inputs.
#pragma once

#include "gen/dot/parts.hpp"
#include "gen/units/unit.hpp"

namespace flmagen {

/// The ports of each graph are those of ports.hpp.
struct DotPlan {
    std::optional<Part> tracker;
    /// One lane's product. If it has no stages, it only passes the operands on to the loop.
    Part product;
    Part loop;
    Part conversion;
    /// Whether a lane's last pipeline registers are clock-gated when its term is zero.
    bool gates_zeros = false;
    int conversion_cycles = 1; ///< Clock cycles for each stage of the conversion.
    Schedule estimate{};       ///< The period, and whether the loops meet the clock.
};

DotPlan plan_dot(const DotParts& parts, const Unit& unit, const Target& target,
                 const Planner& plan);

} // namespace flmagen
