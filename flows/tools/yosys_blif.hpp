// Reads the mapped netlist that Yosys writes as BLIF.
#pragma once

#include "netlist/mapped/netlist.hpp"

namespace flmagen {

/// One flat module of the library's cells, from `write_blif -conn -cname`, with ports that count up
/// from bit 0. Wires that are joined become one net, and cells that no output depends on are left
/// out, so Yosys need not clean the design. Throws RunError for any other text.
Netlist read_yosys_blif(std::string_view text, std::shared_ptr<const liberty::Library> library);

} // namespace flmagen
