// Writes a netlist's environment as timing constraints.
#pragma once

#include "netlist/mapped/timing.hpp"

namespace flmagen {

/// Values are in the library's units. Port and register names must be plain identifiers.
std::string write_sdc(const Netlist& netlist, const Environment& environment);

} // namespace flmagen
