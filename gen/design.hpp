// Builds a unit for a library and a clock, and searches its structural choices.
#pragma once

#include "gen/units/unit.hpp"

namespace flmagen {

/// Outputs without a name in `outputs` are numbered.
Graph combinational(const decltype(Unit::logic)& logic, Choices& choices,
                    const std::vector<PortSpec>& inputs, const std::vector<PortSpec>& outputs);

/// Typical operands for the pipeliner. They are the same for every --seed, and not those that the
/// energy is measured on.
Rows sample_operands(const Unit& unit);

Design build(const Unit& unit, const Target& target, Choices choices);

/// Tries each pace, and then one choice at a time, for the design that best serves the goal. The
/// number of trials depends on the design's size, never on the time or on `jobs`.
Design generate(const Unit& unit, const Target& target, int jobs);

} // namespace flmagen
