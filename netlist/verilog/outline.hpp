// A design with its own names and hierarchy, in Verilog that any version of OpenSTA reads.
#pragma once

#include "netlist/verilog/design.hpp"

namespace flmagen::verilog {

/// Writes the top module and the modules under it. Supply pins are left out, and so are cells that
/// the library lacks. Every name, including the top's, goes through `outline_name`.
std::string write_outline(const Design& design, const liberty::Library& library);

/// Percent-encodes, as %XX, each character that is special in Tcl or in a wildcard pattern.
std::string outline_name(std::string_view name);

} // namespace flmagen::verilog
