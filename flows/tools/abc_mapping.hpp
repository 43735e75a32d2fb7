// Maps a graph with ABC alone, which spares a large design the time that Yosys takes to read it.
#pragma once

#include "flows/tools/yosys.hpp"

namespace flmagen {

/// Whether ABC is installed beside the Yosys in use, and the graph has no clock gate.
bool can_map_without_yosys(const Graph& graph);

/// Gives the same kind of netlist as `synthesize`, from the same gates and the same ABC script.
/// `genlib` is the text of synth.genlib from `library_files`.
Netlist map_without_yosys(const Graph& graph, const std::vector<Binding>& bindings,
                          const std::string& genlib, const liberty::Catalog& catalog,
                          Mapping mapping);

} // namespace flmagen
