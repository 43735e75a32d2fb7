// Writes logic in the Berkeley Logic Interchange Format, for ABC.
#pragma once

#include "netlist/graph/open_logic.hpp"

namespace flmagen {

std::string write_blif(const OpenLogic& logic);

} // namespace flmagen
