// Finds the bit heaps among a netlist's adders, and proves that the rest of the logic reads nothing
// of a heap but its sum. The bits of equal weight in such a heap may then be added in any order.
#pragma once

#include "netlist/optimize/proof.hpp"

#include <map>

namespace flmagen::optimize {

/// A heap, a column and a stage.
using HeapGroup = std::tuple<NodeId, int, int>;

/// An adder's inputs each count +-2^column, in the operation that entered `stage` cycles before.
struct HeapPlace {
    NodeId heap = 0; ///< Its first adder.
    int column = 0;
    int stage = 0;
    bool negative = false; ///< Whether the adder works on inverted bits.

    /// Adders whose inputs may be exchanged have the same group.
    [[nodiscard]] HeapGroup group() const { return {heap, column, stage}; }
};

/// A netlist's logic with its adders as nodes, and the places of those that are in a proved heap.
struct Heaps {
    /// Only with `through_registers` does a heap go on through a pipeline's flip-flops, which then
    /// hold other values after an exchange. Only heaps in which two full adder cells share a group
    /// are tried.
    Heaps(const Netlist& netlist, bool through_registers, const Prover& prover);

    OpenNetlist logic;
    std::map<NodeId, HeapPlace> places;
    /// A full adder cell's node, and whether that has the inverses of the cell's inputs. The key is
    /// the cell's first output.
    std::map<NetId, std::pair<NodeId, bool>> cells;

    /// Whether this graph is `logic`'s but for the inputs of the heaps' adders, and each group has
    /// the same bits as there.
    [[nodiscard]] bool only_reorders(const Graph& graph) const;
};

} // namespace flmagen::optimize
