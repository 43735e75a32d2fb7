// Maps generated Verilog to library cells with Yosys and ABC.
#pragma once

#include "flows/system/workspace.hpp"
#include "netlist/graph/polarity.hpp"
#include "netlist/mapped/netlist.hpp"

namespace flmagen {

/// How ABC treats the logic between adders and registers. It cannot see through adders, so when it
/// restructures it may undo the generator's carry trees.
enum class Mapping { restructured, smallest, fastest };

/// Reads `<top>.v` in the workspace, which must be the graph's Verilog, and leaves its scripts
/// there.
Netlist synthesize(const Graph& graph, const std::vector<Binding>& bindings, const std::string& top,
                   const liberty::Catalog& catalog, Mapping mapping, Techniques techniques,
                   Workspace& workspace);

/// The cells that the tools may meet: the netlist's, and those that the scripts name.
std::string library_for_tools(const liberty::Catalog& catalog,
                              std::vector<const liberty::Cell*> cells);

} // namespace flmagen
