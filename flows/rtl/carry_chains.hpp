// The carry chains of a lowered design's sums, differences and comparisons, in any structure.
#pragma once

#include "gen/blocks/adders.hpp"
#include "netlist/mapped/netlist.hpp"

namespace flmagen {

/// A chain is known by the carry out of its first bit. One that is not listed ripples.
using ChainKinds = std::map<NetId, Adder>;
/// Each chain's sums and carries.
using Chains = std::map<NetId, Word>;

/// Builds chains a bit at a time, since a sum's low bits may feed its own operands' high ones.
class ChainBuilder {
public:
    explicit ChainBuilder(const ChainKinds& kinds) : kinds_(kinds) {}

    /// Sets the signals of the cell's outputs from those of its inputs.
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

/// The chains on paths that are longer than this share of the graph's longest, by a count of gates.
std::vector<NetId> late_chains(const Graph& graph, const Chains& chains, double share);

} // namespace flmagen
