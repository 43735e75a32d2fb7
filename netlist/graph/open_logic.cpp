#include "netlist/graph/open_logic.hpp"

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

WireLanes OpenLogic::values_for(const Pattern& pattern) const {
    WireLanes values(graph.wires());
    for (std::size_t i = 0; i < sources.size(); ++i)
        values[sources[i].wire()] = pattern.at(i) ^ all_if(sources[i].inverted());
    settle(graph, values);
    return values;
}

} // namespace flmagen
