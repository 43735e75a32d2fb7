// Turns a netlist of cells back into a gate graph, from the cells' Liberty functions.
#pragma once

#include "netlist/graph/graph.hpp"
#include "netlist/mapped/netlist.hpp"

namespace flmagen {

struct Unmapped {
    Graph graph;
    Word nets; ///< Each net's signal.
};

/// The netlist must be one that synthesis made from a graph: its flip-flops are rising-edge, are
/// clocked directly or through one clock gate, and use no set or clear. Anything else throws
/// RunError.
Unmapped unmap(const Netlist& netlist);

} // namespace flmagen
