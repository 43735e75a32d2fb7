// Writes a mapped netlist as Verilog, and names its cells and nets for that.
#pragma once

#include "netlist/mapped/netlist.hpp"

#include <functional>

namespace flmagen {

/// Names each net, and each cell that has no name, for its block. Nets of ports keep the ports'.
void name_by_block(Netlist& netlist);

/// A flat copy for the tools, in which every name is a plain identifier, so that none can be a
/// command. Nets and cells keep their numbers.
struct PlainCopy {
    Netlist netlist;
    bool renamed = false; ///< Whether the module, a port or a cell has another name in it.
};
PlainCopy plain_copy(const Netlist& netlist);
std::string plain_module_name(const std::string& name);

/// How each net is written: a port's bit, or an identifier.
std::vector<std::string> net_expressions(const Netlist& netlist);

/// One flat module. `cell_parameters` may give an instance a `#(...)`.
std::string
write_verilog(const Netlist& netlist, const std::string& header,
              const std::function<std::string(std::size_t instance)>& cell_parameters = {});

} // namespace flmagen
