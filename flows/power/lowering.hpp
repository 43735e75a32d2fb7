// The user's Verilog as a netlist of generic gates, full adders and registers, by Yosys.
#pragma once

#include "netlist/mapped/netlist.hpp"

namespace flmagen {

/// The cells are Yosys's $_AND_, $_DFF_P_ and the like, and $__FA_. Besides those they may be
/// the library's own, if the user instantiated them.
Netlist lower_rtl(const std::vector<std::string>& files, const std::string& top,
                  const liberty::Library& library);

} // namespace flmagen
