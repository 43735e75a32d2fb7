// Writes a mapped netlist as Verilog.
#pragma once

#include "netlist/mapped/netlist.hpp"
#include "netlist/verilog/preamble.hpp"

#include <functional>

namespace flmagen {

/// One flat module. `cell_parameters` may give an instance a `#(...)`.
std::string
write_verilog(const Netlist& netlist, const Preamble& preamble,
              const std::function<std::string(std::size_t instance)>& cell_parameters = {});

} // namespace flmagen
