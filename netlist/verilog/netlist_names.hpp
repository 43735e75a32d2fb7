// Names a mapped netlist's cells and nets for output files.
#pragma once

#include "netlist/mapped/netlist.hpp"

namespace flmagen {

/// All ports, with the clock and the inputs first, so that a net on two ports takes the input's
/// name.
std::vector<const NetPort*> ports_of(const Netlist& netlist);
/// How a port's bit is written in Verilog.
std::string bit_expression(const NetPort& port, std::size_t bit);

/// Names each unnamed cell after its block, and each net after its driver. A net on a port takes
/// the port's name.
void name_by_block(Netlist& netlist);

/// A flat copy of a netlist for external tools. Every name in it is a plain identifier, so that no
/// name can inject a command. Nets and cells keep their numbers.
struct PlainCopy {
    Netlist netlist;
    bool renamed = false; ///< Whether the module, a port or a cell had to be renamed.
};
PlainCopy plain_copy(const Netlist& netlist);
std::string plain_module_name(const std::string& name);
/// Translates the names in a tool's output from those of the plain copy back to the netlist's own.
std::string with_own_names(const std::string& text, const Netlist& netlist);

/// How each net is written: a port's bit, or an identifier.
std::vector<std::string> net_expressions(const Netlist& netlist);

} // namespace flmagen
