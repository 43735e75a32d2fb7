// Builds the carry chains of a lowered design's sums, differences and comparisons, each with a
// chosen adder architecture.
#pragma once

#include "gen/blocks/adders.hpp"
#include "netlist/mapped/netlist.hpp"

namespace flmagen {

/// The adder architecture of each chain, keyed by the carry-out net of its first bit. A chain that
/// is not listed is a ripple-carry adder.
using ChainKinds = std::map<NetId, Adder>;
/// Each chain's sums and carries.
using Chains = std::map<NetId, Word>;

/// Builds chains a bit at a time, since a sum's low bits may feed its own operands' high ones.
class ChainBuilder {
public:
    explicit ChainBuilder(const ChainKinds& kinds) : kinds_(kinds) {}

    /// Builds one bit of a chain: reads the cell's inputs from `nets`, and writes its outputs
    /// there.
    void add(Builder& b, const Instance& bit, Word& nets);
    [[nodiscard]] const Chains& chains() const { return chains_; }

private:
    struct Operands {
        NetId chain;
        Signal carry;
        Word x{};
        Word y{};
    };

    const ChainKinds& kinds_;
    std::map<NetId, Operands> by_last_carry_;
    Chains chains_;
};

/// The chains on paths longer than `share` times the graph's longest path. Lengths are estimated by
/// counting gate delays.
std::vector<NetId> late_chains(const Graph& graph, const Chains& chains, double share);

} // namespace flmagen
