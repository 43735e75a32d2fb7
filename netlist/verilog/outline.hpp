// A design with its own names and hierarchy, in Verilog that any version of OpenSTA reads.
#pragma once

#include "netlist/verilog/design.hpp"

namespace flmagen::verilog {

/// The top and the modules under it. Supply pins are left out, and so are cells that the library
/// lacks. The top is called `outline_name` of its name, as is all else.
std::string write_outline(const Design& design, const liberty::Library& library);

/// The name, with each character that would mean something to Tcl or to a pattern spelled as %XX.
std::string outline_name(std::string_view name);

} // namespace flmagen::verilog
