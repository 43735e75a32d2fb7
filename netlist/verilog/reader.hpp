// Reads a mapped Verilog netlist and flattens it.
#pragma once

#include "base/input.hpp"
#include "netlist/mapped/netlist.hpp"

namespace flmagen {

/// An empty `top` stands for the only module that no other uses. The names of submodules' nets and
/// cells are joined by '/', and the top's submodules become the blocks. Cells that the library
/// lacks and that touch no signal, as taps and fillers do, are left out.
/// Refuses an unknown cell, and a net in use that has two drivers or none.
Netlist read_netlist(const TextStream& stream, const std::string& top,
                     std::shared_ptr<const liberty::Library> library);

} // namespace flmagen
