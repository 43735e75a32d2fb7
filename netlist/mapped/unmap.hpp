// Turns a netlist of cells back into a gate graph, from the cells' Liberty functions.
#pragma once

#include "netlist/graph/graph.hpp"
#include "netlist/mapped/netlist.hpp"

namespace flmagen {

struct Unmapped {
    Graph graph;
    Word nets; ///< Each net's signal.
};

/// For a netlist that synthesis made from a graph: rising-edge flip-flops, on the clock or on one
/// clock gate, with no set or clear in use. Anything else throws RunError.
Unmapped unmap(const Netlist& netlist);

} // namespace flmagen
