// Builds a unit for a library and a clock.
#pragma once

#include "gen/units/unit.hpp"

namespace flmagen {

Graph combinational(const Logic& logic, Choices& choices, const std::vector<PortSpec>& inputs,
                    const std::vector<PortSpec>& outputs, Techniques techniques = {});
Graph combinational(const PartRequest& request, Choices& choices);

/// Typical operands, on which the pipeliner estimates switching activity. They are the same for
/// every --seed, and differ from those that the energy is measured on.
Rows sample_operands(const Unit& unit);
inline Random sample_random() { return Random(0x5eed, ~std::uint64_t{0}); }

/// Builds and schedules a part with the given choices. Each choice that the logic asks for is
/// recorded in `choices`.
Part plan_with(const PartRequest& request, Choices& choices);

Design build(const Unit& unit, const Target& target, const Planner& plan);

} // namespace flmagen
