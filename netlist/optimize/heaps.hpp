// Finds the bit heaps (compressor trees) among a netlist's adders, and proves that the rest of the
// logic depends only on each heap's sum. Bits of equal weight in such a heap may then be added in
// any order.
#pragma once

#include "netlist/optimize/proof.hpp"

#include <map>

namespace flmagen::optimize {

/// A heap, a column and a stage.
using HeapGroup = std::tuple<NodeId, int, int>;

/// An adder's position in a heap. Each of its inputs has the weight +-2^column, and belongs to the
/// operation that entered `stage` cycles before.
struct HeapPlace {
    NodeId heap = 0; ///< Identifies the heap by its first adder.
    int column = 0;
    int stage = 0;
    bool negative = false; ///< Whether the adder works on inverted bits.

    /// Adders whose inputs may be exchanged have the same group.
    [[nodiscard]] HeapGroup group() const { return {heap, column, stage}; }
};

/// A netlist's logic as a graph with adders as nodes, and the position of each adder that is in a
/// proved heap.
struct Heaps {
    /// With `through_registers`, a heap may extend through pipeline flip-flops, which then hold
    /// different values after bits are exchanged. A proof is tried only for heaps in which at least
    /// two full adder cells share a group.
    Heaps(const Netlist& netlist, bool through_registers, const Prover& prover);

    OpenNetlist logic;
    std::map<NodeId, HeapPlace> places;
    /// For each full adder cell, keyed by its first output net: its node, and whether the node's
    /// inputs are the inverses of the cell's.
    std::map<NetId, std::pair<NodeId, bool>> cells;

    /// Whether `graph` differs from `logic.graph` only in how each group's input bits are
    /// distributed among that group's adders.
    [[nodiscard]] bool only_reorders(const Graph& graph) const;
};

} // namespace flmagen::optimize
