#include "flows/rtl/carry_chains.hpp"

#include <algorithm>

namespace flmagen {
namespace {

/// A node's delay, in units of a simple gate's. Adder cells are slow, and an XOR takes two levels.
int gate_delays(const Node& node, unsigned output) {
    if (!node.is_logic()) return 0;
    if (node.gate == Gate::full_adder) return output == 0 ? 5 : 3;
    return node.gate == Gate::both ? 1 : 2;
}

} // namespace

void ChainBuilder::add(Builder& b, const Instance& bit, Word& nets) {
    const NetId carry_in = bit.inputs[2];
    const NetId carry_out = bit.outputs[1];
    auto earlier = by_last_carry_.extract(carry_in);
    Operands& operands = by_last_carry_[carry_out] =
        earlier ? std::move(earlier.mapped()) : Operands{carry_out, nets[carry_in]};
    operands.x.push_back(nets[bit.inputs[0]]);
    operands.y.push_back(nets[bit.inputs[1]]);
    // The adder is rebuilt one bit wider each time. A prefix tree's low bits do not depend on its
    // width, so structural hashing merges them with the gates that were built for the earlier bits.
    const auto kind = kinds_.find(operands.chain);
    const Word sum = kind != kinds_.end()
                         ? flmagen::add(b, kind->second, operands.x, operands.y, operands.carry)
                         : flmagen::add(b, Adder::ripple, {operands.x.back()}, {operands.y.back()},
                                        nets[carry_in]);
    chains_[operands.chain].push_back(nets[bit.outputs[0]] = sum[sum.size() - 2]);
    chains_[operands.chain].push_back(nets[carry_out] = sum.back());
}

std::vector<NetId> late_chains(const Graph& graph, const Chains& chains, double share) {
    std::vector<int> before(graph.wires());
    std::vector<int> after(graph.wires());
    const auto each_arc = [&](NodeId id, const auto& visit) {
        const Node& node = graph.nodes[id];
        for (unsigned o = 0; node.is_logic() && o < node.outputs(); ++o)
            for (const Signal input : node.inputs())
                visit(input.wire(), Signal::of(id, o).wire(), gate_delays(node, o));
    };
    for (NodeId id = 0; id < graph.size(); ++id)
        each_arc(id, [&](WireId from, WireId to, int delay) {
            before[to] = std::max(before[to], before[from] + delay);
        });
    for (NodeId id = graph.size(); id-- > 0;)
        each_arc(id, [&](WireId from, WireId to, int delay) {
            after[from] = std::max(after[from], after[to] + delay);
        });
    const double limit = share * std::ranges::max(before);
    std::vector<NetId> late;
    for (const auto& [chain, signals] : chains)
        if (std::ranges::any_of(signals, [&](Signal signal) {
                return !signal.is_constant() &&
                       before[signal.wire()] + after[signal.wire()] > limit;
            }))
            late.push_back(chain);
    return late;
}

} // namespace flmagen
