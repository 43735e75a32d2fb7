// Turns the timing of a netlist into prices on delay, slew and load.
#pragma once

#include "netlist/mapped/sizing_model.hpp"

namespace flmagen::sizing {

/// Takes one step of the prices. Returns the netlist's energy and weighted area, without any price
/// on delay.
double set_prices(Model& model, const Connectivity& wiring, const std::vector<NetTiming>& timing);

} // namespace flmagen::sizing
