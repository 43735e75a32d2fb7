// Relates a mapped netlist to the graph that it was made from.
#pragma once

#include "netlist/graph/polarity.hpp"
#include "netlist/mapped/constraints.hpp"
#include "netlist/mapped/unmap.hpp"

namespace flmagen {

/// A register of a design, and the cell that holds it.
struct MappedRegister {
    RegisterId origin = 0;
    NetId output = 0;
    bool inverted = false; ///< Whether that net carries the inverse of the register's value.
};

/// Finds the graph's registers by name in a netlist fresh from Yosys, which keeps their names. Each
/// `origin` is a wire of the graph.
std::vector<MappedRegister> find_registers(const Graph& source,
                                           const std::vector<Binding>& bindings,
                                           const Netlist& netlist,
                                           const liberty::StorageCell& flip_flop);

/// The same registers in both graphs, each as a signal that has the source's polarity.
struct RegisterPairs {
    RegisterPairs(const std::vector<MappedRegister>& registers, const Unmapped& unmapped);

    Word source;
    Word mapped;
};

/// Assigns each cell to the block whose logic it computes in `source`, or else to a block that it
/// feeds. ABC keeps no names, so nets are recognised by their values on random inputs.
void attribute_blocks(Netlist& netlist, const Graph& source,
                      const std::vector<MappedRegister>& registers);

} // namespace flmagen
