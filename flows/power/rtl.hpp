// Sends the user's Verilog through the synthesis flow that generated units get.
#pragma once

#include "flows/power/power.hpp"
#include "netlist/sim/state.hpp"

namespace flmagen {

/// Yosys lowers the design to gates, full adders and registers. The logic then becomes a gate graph
/// like any generator's, so it gets the same adder cells, polarities, mappings and sizes.
/// `start` gets the registers' outputs as they are at first: at their initial values, or else zero.
/// `report` gets the check of the mapped logic.
Netlist synthesize_rtl(const PowerJob& job, const liberty::Catalog& catalog,
                       const Environment& environment, int jobs, StartLevels& start,
                       Report& report);

} // namespace flmagen
