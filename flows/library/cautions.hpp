// Warnings about the library's cells that a netlist uses.
#pragma once

#include "netlist/mapped/timing.hpp"

namespace flmagen {

/// Warns of Liberty attributes that flmagen ignores, implausible areas, and limits on the clock
/// that the cells may violate. If the netlist was `synthesized`, it also names the faulty cells
/// that synthesis had to leave out.
std::vector<std::string> library_cautions(const Netlist& netlist, const Environment& environment,
                                          bool synthesized);

} // namespace flmagen
