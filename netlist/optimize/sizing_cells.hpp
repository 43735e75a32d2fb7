// Chooses a cell's size and the order of its pins.
#pragma once

#include "netlist/optimize/sizing_model.hpp"

namespace flmagen::sizing {

/// Gives an instance the cheapest size and pin order at the current prices, and updates the loads
/// on its input nets.
void choose_cell(Model& model, std::uint32_t index);

} // namespace flmagen::sizing
