// Relates a mapped netlist to the graph that it was made from.
#pragma once

#include "netlist/graph/polarity.hpp"
#include "netlist/mapped/unmap.hpp"

namespace flmagen {

/// The same registers in both graphs, each as a signal that has the source's polarity.
struct RegisterPairs {
    Word source;
    Word mapped;
};

RegisterPairs pair_registers(const Graph& source, const std::vector<Binding>& bindings,
                             const Netlist& netlist, const Unmapped& unmapped,
                             const liberty::StorageCell& flip_flop);

/// Gives each cell the block of the source's logic that it computes, or else that it feeds.
/// ABC keeps no names, so nets are recognised by their values on random inputs.
void attribute_blocks(Netlist& netlist, const Graph& source, const Unmapped& unmapped,
                      const RegisterPairs& registers);

} // namespace flmagen
