// Maps generated Verilog to library cells with Yosys and ABC.
#pragma once

#include "flows/system/workspace.hpp"
#include "netlist/graph/polarity.hpp"
#include "netlist/mapped/netlist.hpp"

namespace flmagen {

/// How ABC treats the logic between adders and registers. It cannot see through adders, so when it
/// restructures it may undo the generator's carry trees.
enum class Mapping { restructured, smallest, fastest };

/// ABC's commands for a mapping.
std::string abc_script(const liberty::Catalog& catalog, Mapping mapping);

/// Names and texts of what Yosys reads.
using SynthesisFiles = std::map<std::string, std::string>;

/// The script, and the library's cells in the forms that it needs.
SynthesisFiles library_files(const std::string& top, const liberty::Catalog& catalog,
                             Techniques techniques);
/// The lists of the adders and registers that are bound in each way.
SynthesisFiles binding_files(const Graph& graph, const std::vector<Binding>& bindings,
                             const std::string& top);

/// `files` are those two sets, and the graph's Verilog as `<top>.v`. They stay in the workspace.
Netlist synthesize(const SynthesisFiles& files, const liberty::Catalog& catalog, Mapping mapping,
                   Workspace& workspace);

/// The cells that the tools may meet: the netlist's, and those that the scripts name.
std::string library_for_tools(const liberty::Catalog& catalog,
                              std::vector<const liberty::Cell*> cells);

} // namespace flmagen
