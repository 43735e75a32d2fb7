// Timing sign-off with OpenSTA.
#pragma once

#include "flows/system/workspace.hpp"
#include "netlist/mapped/timing.hpp"

namespace flmagen {

/// Writes `<name>.mapped.v`, its constraints, its cells and the script, and returns the worst setup
/// slack in ps.
double sign_off(const Netlist& netlist, const Environment& environment,
                const liberty::Catalog& catalog, const std::string& header, Workspace& workspace);

/// A script that has OpenSTA 3 report the power of what sign_off wrote, from a SAIF file.
std::string write_power_script(const std::string& top, const std::string& saif);

} // namespace flmagen
