// Writes logic in the Berkeley Logic Interchange Format, for ABC.
#pragma once

#include "netlist/graph/open_logic.hpp"

namespace flmagen {

std::string write_blif(const Graph& graph, const Word& sources, const Word& sinks);
inline std::string write_blif(const OpenLogic& logic) {
    return write_blif(logic.graph, logic.sources, logic.sinks);
}

} // namespace flmagen
