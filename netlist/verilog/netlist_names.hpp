// Names a mapped netlist's cells and nets, for the files that are written of it.
#pragma once

#include "netlist/mapped/netlist.hpp"

namespace flmagen {

/// The clock and the inputs first, so that a net on two ports takes the input's name.
std::vector<const NetPort*> ports_of(const Netlist& netlist);
/// How a port's bit is written in Verilog.
std::string bit_expression(const NetPort& port, std::size_t bit);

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
/// What a tool wrote of the netlist's plain copy, with the netlist's own names.
std::string with_own_names(const std::string& text, const Netlist& netlist);

/// How each net is written: a port's bit, or an identifier.
std::vector<std::string> net_expressions(const Netlist& netlist);

} // namespace flmagen
