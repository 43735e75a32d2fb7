#include "netlist/graph/dead_logic.hpp"

#include "netlist/graph/builder.hpp"

#include <algorithm>

namespace flmagen {
namespace {

std::vector<bool> live_wires(const Graph& graph) {
    std::vector<bool> live(graph.wires());
    for (Word open = all_bits(graph.outputs); !open.empty();) {
        const Signal signal = open.back();
        open.pop_back();
        if (live[signal.wire()]) continue;
        live[signal.wire()] = true;
        for (const Signal input : graph.nodes[signal.node()].inputs()) open.push_back(input);
    }
    return live;
}

SumAndCarry rebuild(Builder& b, const Node& node, const std::array<Signal, 3>& in, bool sum,
                    bool carry) {
    if (node.gate == Gate::flip_flop) return {b.flip_flop(), low};
    if (node.gate == Gate::clock_gate) return {b.clock_gate(in[0]), low};
    if (!node.is_adder() || (sum && carry)) return b.logic(node.gate, in);
    if (sum) return {b.differ(b.differ(in[0], in[1]), in[2]), low};
    return {low, b.majority(in[0], in[1], in[2])};
}

Graph copy_live_logic(const Graph& graph, const Substitution& substitute,
                      const Followed& followed) {
    const std::vector<bool> live = live_wires(graph);
    Builder b;
    Word copies(graph.wires());
    const auto copy = [&](Signal signal) {
        return copies[signal.wire()].inverted_if(signal.inverted());
    };
    for (const Port& port : graph.inputs) {
        const Word bits = b.input(port.name, static_cast<int>(port.bits.size()));
        for (std::size_t i = 0; i < bits.size(); ++i) copies[port.bits[i].wire()] = bits[i];
    }
    auto cut = graph.preferred_cuts.begin();
    std::uint32_t block = 0;
    for (NodeId id = 1; id < graph.size(); ++id) {
        for (; cut != graph.preferred_cuts.end() && *cut <= id; ++cut) b.prefer_cut();
        const Node& node = graph.nodes[id];
        const WireId sum = Signal::of(id).wire();
        if (node.gate == Gate::input || (!live[sum] && !live[sum + 1])) continue;
        if (std::exchange(block, node.block) != node.block) b.begin_block(graph.blocks[block]);
        const std::optional<Signal> other = substitute ? substitute(b, id, copy) : std::nullopt;
        const SumAndCarry made =
            other ? SumAndCarry{*other, low}
                  : rebuild(b, node, {copy(node.in[0]), copy(node.in[1]), copy(node.in[2])},
                            live[sum], live[sum + 1]);
        copies[sum] = made.sum;
        copies[sum + 1] = made.carry;
    }
    for (NodeId id = 1; id < graph.size(); ++id)
        if (const Node& node = graph.nodes[id];
            node.gate == Gate::flip_flop && live[Signal::of(id).wire()])
            b.connect(copy(Signal::of(id)), copy(node.in[0]), copy(node.in[1]));
    for (Port port : graph.outputs) {
        for (Signal& bit : port.bits) bit = copy(bit);
        b.output(port.name, port.bits);
    }
    for (Word* word : followed) std::ranges::transform(*word, word->begin(), copy);
    return b.graph();
}

bool has_dead_logic(const Graph& graph) {
    const std::vector<bool> live = live_wires(graph);
    for (NodeId id = 1; id < graph.size(); ++id)
        for (unsigned o = 0; o < graph.nodes[id].outputs(); ++o)
            if (graph.nodes[id].gate != Gate::input && !live[Signal::of(id, o).wire()]) return true;
    return false;
}

} // namespace

Graph remove_dead_logic(const Graph& graph, const Substitution& substitute,
                        const Followed& followed) {
    Graph result = copy_live_logic(graph, substitute, followed);
    // The plain gates that replace an adder may merge with identical ones. The folding that follows
    // can leave more dead logic.
    while (has_dead_logic(result)) result = copy_live_logic(result, {}, followed);
    return result;
}

} // namespace flmagen
