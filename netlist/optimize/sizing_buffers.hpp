// Adds and removes buffers.
#pragma once

#include "netlist/optimize/sizing_model.hpp"

namespace flmagen::sizing {

/// Balanced trees to start from; the rounds then remove the buffers that do not pay.
void split_large_fanouts(Model& model);

/// One round of moves at the present prices. It renumbers the instances.
void rebuffer(Model& model, int round);

} // namespace flmagen::sizing
