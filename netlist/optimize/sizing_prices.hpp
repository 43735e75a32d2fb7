// Turns the timing of a netlist into prices on delay, slew and load.
#pragma once

#include "netlist/optimize/sizing_model.hpp"

namespace flmagen::sizing {

/// Takes one step of the prices. Returns the netlist's energy and weighted area, without any price
/// on delay.
double set_prices(Model& model, const std::vector<optimize::CellId>& order);

} // namespace flmagen::sizing
