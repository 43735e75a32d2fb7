#include "netlist/open_logic.hpp"

#include <algorithm>

namespace flmagen {

void settle(const Graph& graph, WireLanes& values) {
    for (NodeId id = 0; id < graph.size(); ++id) {
        const Node& node = graph.nodes[id];
        for (unsigned o = 0; node.is_logic() && o < node.outputs(); ++o)
            evaluate(node.gate, o, lanes_of(values, node.in[0]), lanes_of(values, node.in[1]),
                     lanes_of(values, node.in[2]), values[Signal::of(id, o).wire()]);
    }
}

OpenLogic::OpenLogic(const Graph& graph, const Word& registers)
    : graph(graph), sources(all_bits(graph.inputs)), sinks(all_bits(graph.outputs)) {
    for (const Signal held : registers) {
        const Node& node = graph.nodes[held.node()];
        sources.push_back(held);
        sinks.push_back(node.in[0].inverted_if(held.inverted()));
        sinks.push_back(node.in[1].is_constant() ? node.in[1]
                                                 : graph.nodes[node.in[1].node()].in[0]);
    }
}

WireLanes OpenLogic::sample(Random& random) const {
    WireLanes values(graph.wires());
    for (const Signal source : sources)
        values[source.wire()] = random.bits() ^ all_if(source.inverted());
    settle(graph, values);
    return values;
}

bool agree_on_samples(const OpenLogic& one, const OpenLogic& other) {
    std::array randoms = {Random(1), Random(1)};
    for (int round = 0; round < 256; ++round) {
        const WireLanes ones = one.sample(randoms[0]);
        const WireLanes others = other.sample(randoms[1]);
        if (!std::ranges::equal(one.sinks, other.sinks, [&](Signal a, Signal b) {
                return lanes_of(ones, a) == lanes_of(others, b);
            }))
            return false;
    }
    return true;
}

} // namespace flmagen
