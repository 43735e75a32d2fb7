// Writes a mapped netlist as Verilog, and names its cells and nets for that.
#pragma once

#include "netlist/mapped/netlist.hpp"

#include <functional>

namespace flmagen {

/// Names each cell and net for its block, but for the cells that the generator named. Nets of
/// ports keep the ports' names.
void name_by_block(Netlist& netlist, const std::function<bool(const Instance&)>& keeps_name);

/// How each net is written: a port's bit, or an identifier.
std::vector<std::string> net_expressions(const Netlist& netlist);

/// One flat module. `cell_parameters` may give an instance a `#(...)`.
std::string
write_verilog(const Netlist& netlist, const std::string& header,
              const std::function<std::string(std::size_t instance)>& cell_parameters = {});

} // namespace flmagen
