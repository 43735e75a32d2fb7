// Turns the timing of a netlist into prices on delay, slew and load.
#pragma once

#include "netlist/optimize/sizing_model.hpp"

namespace flmagen::sizing {

/// Updates all prices once from the current timing. Returns the netlist's energy plus its weighted
/// area, without any price on delay.
double set_prices(Model& model, const std::vector<optimize::CellId>& order);

} // namespace flmagen::sizing
