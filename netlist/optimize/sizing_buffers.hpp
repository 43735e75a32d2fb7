// Adds and removes buffers.
#pragma once

#include "netlist/optimize/sizing_model.hpp"

namespace flmagen::sizing {

/// Gives each high-fan-out net a balanced buffer tree to start from. Later rounds remove the
/// buffers that are not worth their cost.
void split_large_fanouts(Model& model);

/// Runs one round of buffer insertion and removal at the current prices.
void rebuffer(Model& model, int round);

} // namespace flmagen::sizing
