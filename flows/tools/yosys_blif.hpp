// Reads the mapped netlist that Yosys writes as BLIF.
#pragma once

#include "netlist/mapped/netlist.hpp"

namespace flmagen {

/// Reads one flat module of library cells, from `write_blif -conn -cname`, whose port bits count up
/// from 0. Connected wires become one net, and cells that no output depends on are left out, so
/// Yosys need not clean the design. Throws RunError for any other text.
Netlist read_yosys_blif(std::string_view text, std::shared_ptr<const liberty::Library> library);

} // namespace flmagen
