#include "netlist/pipeline/min_cut.hpp"

#include "netlist/algorithms.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>
#include <unordered_set>

namespace flmagen {

Cut cheapest_cut(const Depth& depth, Cut least, const std::vector<NodeId>& free,
                 const std::function<double(WireId)>& wire_cost,
                 const std::function<double(NodeId)>& node_cost) {
    FlowNetwork network;
    std::unordered_map<NodeId, std::uint32_t> vertices;
    for (const NodeId id : free) vertices[id] = network.add_vertex();
    const auto vertex = [&](NodeId id) {
        if (least.holds(id)) return FlowNetwork::source;
        const auto found = vertices.find(id);
        return found == vertices.end() ? FlowNetwork::sink : found->second;
    };
    const auto capacity = [](double cost) { return std::llround(256 * cost); };
    std::unordered_set<WireId> wired;
    const auto add_wire = [&](WireId wire) {
        if (!wired.insert(wire).second) return;
        const std::uint32_t fork = network.add_vertex(); // one register serves all readers
        network.add_edge(vertex(wire / 2), fork, capacity(wire_cost(wire)));
        if (depth.is_output(wire))
            network.add_edge(fork, FlowNetwork::sink, FlowNetwork::unbounded);
        for (const NodeId reader : depth.readers(wire))
            if (!least.holds(reader))
                network.add_edge(fork, vertex(reader), FlowNetwork::unbounded);
    };
    for (const NodeId id : free) {
        const Node& node = depth.graph.nodes[id];
        for (const Signal input : node.inputs()) {
            add_wire(input.wire());
            if (!least.holds(input.node()))
                network.add_edge(vertex(id), vertex(input.node()), FlowNetwork::unbounded);
        }
        for (unsigned o = 0; o < node.outputs(); ++o) add_wire(Signal::of(id, o).wire());
        const std::int64_t cost = capacity(node_cost(id));
        if (cost > 0) network.add_edge(vertex(id), FlowNetwork::sink, cost);
        if (cost < 0) network.add_edge(FlowNetwork::source, vertex(id), -cost);
    }
    const std::vector<bool> side = network.source_side();
    for (const NodeId id : free)
        if (side[vertices[id]]) least.add(id);
    return least;
}

std::vector<Cut> narrowest_cuts(const Depth& depth, double budget_ps, int stages) {
    const std::vector<int> to_end = depth.stages_to_end(budget_ps);
    std::vector<Cut> cuts;
    std::vector<float> arrival_ps;
    Cut cut = depth.prefix(0);
    for (int left = stages - 1; left > 0; --left) {
        std::vector<NodeId> free;
        for (const NodeId id : depth.reach(cut, budget_ps, arrival_ps))
            to_end[id] > left ? cut.add(id) : free.push_back(id);
        cut = cheapest_cut(
            depth, cut, free, [](WireId) { return 1.0; }, [](NodeId) { return 0.0; });
        cuts.push_back(cut);
    }
    return cuts;
}

} // namespace flmagen
