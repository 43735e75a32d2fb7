// Timing sign-off with OpenSTA.
#pragma once

#include "flows/system/workspace.hpp"
#include "netlist/mapped/timing.hpp"
#include "netlist/verilog/preamble.hpp"

namespace flmagen {

/// Writes `<name>.mapped.v`, and returns its path.
std::filesystem::path keep_mapped(const Netlist& netlist, const Preamble& preamble,
                                  Workspace& workspace);

/// Runs OpenSTA on `<name>.mapped.v`, after writing the SDC file, the Liberty cells and the script,
/// and returns the worst setup slack in ps. `netlist` is the `plain_copy` of `named`; the path
/// report uses the original names from `named`.
double time_mapped(const Netlist& netlist, const Netlist& named, const Environment& environment,
                   const liberty::Catalog& catalog, Workspace& workspace);

/// Calls `keep_mapped` and then `time_mapped` on the netlist's `plain_copy`.
double sign_off(const Netlist& netlist, const Environment& environment,
                const liberty::Catalog& catalog, const Preamble& preamble, Workspace& workspace);

/// A script that has OpenSTA 3 report the power of what sign_off wrote, from a SAIF file.
std::string write_power_script(const std::string& top, const std::string& saif);

} // namespace flmagen
