// Writes a netlist's environment as timing constraints.
#pragma once

#include "netlist/mapped/timing.hpp"

namespace flmagen {

/// In the library's units. The ports' and registers' names must be plain identifiers.
std::string write_sdc(const Netlist& netlist, const Environment& environment);

} // namespace flmagen
