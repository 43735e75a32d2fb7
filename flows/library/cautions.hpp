// Warnings about the library's cells that a netlist uses.
#pragma once

#include "netlist/mapped/timing.hpp"

namespace flmagen {

/// What the library says of them that is not applied, areas that cannot be right, and limits on the
/// clock that they may miss. Faulty cells are named if the netlist was `synthesized` without them.
std::vector<std::string> library_cautions(const Netlist& netlist, const Environment& environment,
                                          bool synthesized);

} // namespace flmagen
