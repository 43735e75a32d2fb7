// Removes what no output depends on.
#pragma once

#include "netlist/graph.hpp"

namespace flmagen {

/// An adder that has only one output in use becomes plain gates. Order and blocks are kept.
Graph remove_dead_logic(const Graph& graph);

} // namespace flmagen
