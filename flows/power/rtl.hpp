// Sends the user's Verilog through the synthesis flow that generated units get.
#pragma once

#include "netlist/sim/state.hpp"

namespace flmagen {

/// Yosys lowers the design to gates, full adders and registers. The logic then becomes a gate graph
/// like any generator's, so it gets the same adder cells and polarities.
/// `start` gets the registers' outputs as they are at first: at their initial values, or else zero.
Netlist synthesize_rtl(const std::vector<std::string>& files, const std::string& top,
                       const std::string& clock, const liberty::Catalog& catalog,
                       StartLevels& start);

/// Buffers and sizes it for the clock, weighing nets by their toggles on random inputs.
Netlist size_rtl(Netlist netlist, const liberty::Catalog& catalog, const Environment& environment);

} // namespace flmagen
