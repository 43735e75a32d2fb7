// Writes a mapped netlist as Verilog.
#pragma once

#include "netlist/mapped/netlist.hpp"
#include "netlist/verilog/preamble.hpp"

#include <functional>

namespace flmagen {

/// Writes one flat module for external tools. A cell that is split into parts gets one instance per
/// part. `cell_parameters` may give an instance a `#(...)`.
std::string
write_verilog(const Netlist& netlist, const Preamble& preamble,
              const std::function<std::string(std::size_t instance)>& cell_parameters = {});

/// Writes one flat module of the library's own cells, with the parts of a split cell joined again.
/// A net that starts high has the attribute `init`.
std::string write_whole_verilog(const Netlist& netlist, const Preamble& preamble,
                                const StartLevels& start);

} // namespace flmagen
