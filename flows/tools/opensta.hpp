// Timing sign-off with OpenSTA.
#pragma once

#include "flows/system/workspace.hpp"
#include "netlist/mapped/timing.hpp"

namespace flmagen {

/// In the library's own units. The netlist's names must be plain identifiers.
std::string write_sdc(const Netlist& netlist, const Environment& environment);

/// Writes `<name>.mapped.v`, its constraints, its cells and the script, and returns the worst setup
/// slack in ps.
double sign_off(const Netlist& netlist, const Environment& environment,
                const liberty::Catalog& catalog, const std::string& header, Workspace& workspace);

} // namespace flmagen
