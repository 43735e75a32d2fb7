// Finds the full and half adders that were written as plain gates.
#pragma once

#include "netlist/graph/graph.hpp"

namespace flmagen {

/// Wherever the same two or three wires feed both a sum (XOR) and a carry (AND or majority),
/// replaces those gates with a half or full adder.
Graph recover_adders(const Graph& graph, const Followed& followed = {});

} // namespace flmagen
