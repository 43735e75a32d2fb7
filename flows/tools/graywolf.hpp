// Placement with graywolf, from the cells' areas alone.
#pragma once

#include "netlist/wires/placement.hpp"

namespace flmagen {

/// The same netlist and seed give the same placement.
Placement place_cells(const Netlist& netlist, std::uint64_t seed);

} // namespace flmagen
