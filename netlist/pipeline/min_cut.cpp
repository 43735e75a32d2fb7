// A rank of registers is a minimum cut of a flow network. Nodes that must come before it are the
// source, and those that must come after it the sink. Each wire is one edge with its register's
// cost, which then forks to the readers. Unbounded edges from a node back to its inputs keep a node
// from landing in an earlier stage than they do. A node's own cost is an edge to the sink, or from
// the source if it is a gain. `narrowest_cuts` counts only registers, one stage after another.
// `calmest_cut` also credits a linear estimate of the energy that the stopped glitches would have
// spent downstream.
#include "netlist/pipeline/min_cut.hpp"

#include "netlist/graph/algorithms.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>
#include <unordered_set>

namespace flmagen {
namespace {

struct MinCutTuning {
    /// Capacities are integers, so costs are scaled by this. Higher tells closer cuts apart.
    double steps_per_cost = 256;
    /// Costs are clamped to this. Once scaled, it must stay far below FlowNetwork::unbounded, so
    /// that no sum of costs outweighs the edges that keep the nodes in order.
    double largest_cost = 1e7;
    /// Added to a node's input toggles, to avoid dividing by zero at an idle node. Higher assumes
    /// that quiet nodes pass fewer glitches on.
    double idle_toggles = 1e-3;
};
constexpr MinCutTuning min_cut_tuning;

} // namespace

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
    const auto capacity = [](double cost) {
        return std::llround(
            min_cut_tuning.steps_per_cost *
            std::clamp(cost, -min_cut_tuning.largest_cost, min_cut_tuning.largest_cost));
    };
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

Cut calmest_cut(const Depth& depth, const Technology& technology, const Cut& before,
                const Cut& after, double budget_ps, const std::vector<float>& toggles,
                const std::function<float(WireId)>& settled, double register_fj, double worth) {
    const Graph& graph = depth.graph;
    const auto all_toggles = [&](WireId wire) {
        return before.holds(wire / 2) ? settled(wire) : toggles[wire];
    };
    const auto glitches = [&](WireId wire) { return all_toggles(wire) - settled(wire); };
    // A backward pass finds `toggle_fj`, the downstream energy of one more toggle on a wire.
    // `node_fj` is the glitch energy that flows into a node less what flows out. Its sum over a
    // cut's nodes is minus the glitch energy that the cut stops.
    std::vector<double> toggle_fj(graph.wires());
    std::vector<double> node_fj(graph.size());
    std::vector<float> tail_ps(graph.wires());
    Cut least = before;
    for (NodeId id = graph.size(); id-- > before.first_missing();) {
        if (!after.holds(id) || before.holds(id)) continue;
        const Node& node = graph.nodes[id];
        double toggles_in = min_cut_tuning.idle_toggles;
        for (const Signal input : node.inputs()) toggles_in += all_toggles(input.wire());
        double per_toggle_fj = technology[node.gate].pin_fj;
        float head_ps = 0;
        for (unsigned o = 0; o < node.outputs(); ++o) {
            const WireId wire = Signal::of(id, o).wire();
            per_toggle_fj += std::min(1.0, toggles[wire] / toggles_in) *
                             (technology[node.gate].output_fj[o] + toggle_fj[wire]);
            node_fj[id] -= worth * glitches(wire) * toggle_fj[wire];
            head_ps = std::max(head_ps, depth.gate_ps(id, o) + tail_ps[wire]);
        }
        for (const Signal input : node.inputs()) {
            toggle_fj[input.wire()] += per_toggle_fj;
            node_fj[id] += worth * glitches(input.wire()) * per_toggle_fj;
            tail_ps[input.wire()] =
                std::max(tail_ps[input.wire()], depth.spread_ps(input.wire()) + head_ps);
            if (depth.spread_ps(input.wire()) + head_ps > budget_ps) least.add(id);
        }
        for (const Signal input : node.inputs())
            if (least.holds(id)) least.add(input.node());
    }
    std::vector<float> arrival_ps;
    std::vector<NodeId> free = depth.reach(before, budget_ps, arrival_ps);
    std::erase_if(free, [&](NodeId id) { return least.holds(id) || !after.holds(id); });
    const GateCost& flip_flop = technology[Gate::flip_flop];
    const auto wire_fj = [&](WireId wire) {
        return register_fj + flip_flop.pin_fj * all_toggles(wire) +
               flip_flop.output_fj[0] * settled(wire);
    };
    return cheapest_cut(depth, least, free, wire_fj, [&](NodeId id) { return node_fj[id]; });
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
