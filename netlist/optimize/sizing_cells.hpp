// Chooses a cell's size and the order of its pins.
#pragma once

#include "netlist/optimize/sizing_model.hpp"

namespace flmagen::sizing {

/// Gives an instance the cheapest form at the present prices, and updates its inputs' loads.
void choose_cell(Model& model, std::uint32_t index);

} // namespace flmagen::sizing
