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

/// The contents of Yosys's input files, keyed by file name.
using SynthesisFiles = std::map<std::string, std::string>;

/// The Yosys script, and the library's cells as the techmap, genlib and Liberty files that it
/// reads.
SynthesisFiles library_files(const std::string& top, const liberty::Catalog& catalog,
                             Techniques techniques);
/// Two selection lists: the adders and registers that are bound to cells directly, and those that
/// are bound with inverted polarity.
SynthesisFiles binding_files(const Graph& graph, const std::vector<Binding>& bindings,
                             const std::string& top);

/// `files` holds the results of `library_files` and `binding_files`, and the graph's Verilog as
/// `<top>.v`. They are kept in the workspace.
Netlist synthesize(const SynthesisFiles& files, const liberty::Catalog& catalog, Mapping mapping,
                   Workspace& workspace);

/// Liberty text for the cells that the tools may need: `cells`, and those that the scripts name.
std::string library_for_tools(const liberty::Catalog& catalog,
                              std::vector<const liberty::Cell*> cells);

} // namespace flmagen
