// Timing sign-off with OpenSTA.
#pragma once

#include "flows/system/workspace.hpp"
#include "netlist/mapped/timing.hpp"

namespace flmagen {

/// Writes `<name>.mapped.v`, its constraints, its cells and the script, and returns the worst setup
/// slack in ps.
double sign_off(const Netlist& netlist, const Environment& environment,
                const liberty::Catalog& catalog, const std::string& header, Workspace& workspace);

} // namespace flmagen
