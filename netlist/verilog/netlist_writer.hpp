// Writes a mapped netlist as Verilog.
#pragma once

#include "netlist/mapped/netlist.hpp"
#include "netlist/verilog/preamble.hpp"

#include <functional>

namespace flmagen {

/// One flat module for the tools, with an instance for each part of a cell. `cell_parameters` may
/// give an instance a `#(...)`.
std::string
write_verilog(const Netlist& netlist, const Preamble& preamble,
              const std::function<std::string(std::size_t instance)>& cell_parameters = {});

/// One flat module of the library's own cells. A net that starts high has the attribute `init`.
std::string write_whole_verilog(const Netlist& netlist, const Preamble& preamble,
                                const StartLevels& start);

} // namespace flmagen
