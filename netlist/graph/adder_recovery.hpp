// Finds the full and half adders that were written as plain gates.
#pragma once

#include "netlist/graph/graph.hpp"

namespace flmagen {

/// Wherever the same two or three wires feed both a parity and a carry, an adder takes their
/// place.
Graph recover_adders(const Graph& graph, const Followed& followed = {});

} // namespace flmagen
