// Static timing before any mapping. A gate has a fixed delay. A wire adds the delay of driving its
// load directly or through a buffer tree, whichever is less. The fewest stages for a delay budget
// are found by packing nodes greedily from the outputs back. The least budget for a given number of
// stages is found by bisection.
#include "netlist/pipeline/depth.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace flmagen {
namespace {

struct DepthTuning {
    /// Delays are rounded up to a grid whose step is about one gate delay / 2^grid_bits. Higher is
    /// less pessimistic, but leaves a float fewer bits to keep long sums exact.
    int grid_bits = 4;
    /// The load that a buffer tree puts on its driver, in inverter inputs. Higher makes buffering
    /// look slower.
    double tree_input_inverters = 2;
    /// Each gate delay in a buffer tree multiplies its drive by 2 to this power; higher makes wide
    /// fan-outs look faster.
    double doublings_per_gate = 2;
    /// The least delay of a buffer tree, in gate delays. Higher leaves more wires unbuffered.
    double least_tree_gates = 1.5;
    /// The search for a budget starts from this times the longest path, which is sure to fit.
    double budget_headroom = 1.001;
    /// The bisection stops at a relative error of 1 / budget_parts. Higher gives tighter budgets,
    /// and takes more passes.
    double budget_parts = 200;
};
constexpr DepthTuning depth_tuning;

// Lower bounds, for libraries with no capacitance and for graphs with no delay.
constexpr double least_inverter_ff = 1e-9;
constexpr double negligible_budget_ps = 1e-6;

/// Rounds a delay up to a multiple of a power of two. Sums of delays are then exact, so forward and
/// backward passes agree.
float on_grid(double delay_ps, double gate_delay_ps) {
    const double step = std::ldexp(1.0, std::ilogb(gate_delay_ps) - depth_tuning.grid_bits);
    return static_cast<float>(std::ceil(delay_ps / step) * step);
}

} // namespace

NodeId Cut::first_missing() const {
    NodeId node = 0;
    for (const std::uint64_t word : words_) {
        node += std::countr_one(word);
        if (~word != 0) break;
    }
    return node;
}

bool Cut::within(const Cut& other) const {
    for (std::size_t i = 0; i < words_.size(); ++i)
        if ((words_[i] & ~other.words_[i]) != 0) return false;
    return true;
}

Depth::Depth(const Graph& graph, const Technology& technology)
    : graph(graph), spread_ps_(graph.wires()), first_reader_(graph.wires() + 1),
      is_output_(graph.wires()) {
    const double unit_ps = technology.gate_delay_ps;
    for (std::size_t kind = 0; kind < gate_kinds; ++kind)
        for (const int o : {0, 1})
            gate_ps_[kind][o] = on_grid(technology.gates[kind].delay_ps[o], unit_ps);
    std::vector<double> load_ff(graph.wires());
    for (const Node& node : graph.nodes)
        for (const Signal input : node.inputs()) {
            load_ff[input.wire()] += technology[node.gate].pin_ff;
            ++first_reader_[input.wire()];
        }
    std::partial_sum(first_reader_.begin(), first_reader_.end(), first_reader_.begin());
    readers_.resize(first_reader_.back());
    for (NodeId id = graph.size(); id-- > 0;)
        for (const Signal input : graph.nodes[id].inputs())
            readers_[--first_reader_[input.wire()]] = id;
    for (const Signal output : all_bits(graph.outputs))
        is_output_[output.wire()] = !output.is_constant();
    const double inverter_ff = std::max(technology.inverter_ff, least_inverter_ff);
    for (WireId wire = 2; wire < graph.wires(); ++wire) {
        const double ps_per_ff = technology[graph.nodes[wire / 2].gate].ps_per_ff[wire % 2];
        const double buffered_ps = depth_tuning.tree_input_inverters * ps_per_ff * inverter_ff +
                                   unit_ps * std::max(depth_tuning.least_tree_gates,
                                                      std::log2(load_ff[wire] / inverter_ff + 1) /
                                                          depth_tuning.doublings_per_gate);
        spread_ps_[wire] = on_grid(std::min(ps_per_ff * load_ff[wire], buffered_ps), unit_ps);
    }
}

Cut Depth::prefix(NodeId count) const {
    Cut cut(graph.size());
    for (NodeId id = 0; id < graph.size(); ++id)
        if (id < count || !graph.nodes[id].is_logic()) cut.add(id);
    return cut;
}

std::vector<WireId> Depth::crossing(const Cut& cut) const {
    std::vector<WireId> wires;
    const NodeId first = cut.first_missing();
    const auto beyond = [&](NodeId reader) { return !cut.holds(reader); };
    for (WireId wire = 2; wire < graph.wires(); ++wire) {
        const std::span<const NodeId> nodes = readers(wire);
        if (cut.holds(wire / 2) && (is_output_[wire] || (!nodes.empty() && nodes.back() >= first &&
                                                         std::ranges::any_of(nodes, beyond))))
            wires.push_back(wire);
    }
    return wires;
}

std::vector<NodeId> Depth::reach(const Cut& cut, double budget_ps,
                                 std::vector<float>& arrival_ps) const {
    std::vector<NodeId> reached;
    arrival_ps.resize(graph.wires());
    for (NodeId id = cut.first_missing(); id < graph.size(); ++id) {
        if (cut.holds(id)) continue;
        float start_ps = 0;
        for (const Signal input : graph.nodes[id].inputs())
            start_ps =
                std::max(start_ps, spread_ps_[input.wire()] +
                                       (cut.holds(input.node()) ? 0 : arrival_ps[input.wire()]));
        const bool fits = start_ps + std::max(gate_ps(id, 0), gate_ps(id, 1)) <= budget_ps;
        for (const unsigned o : {0U, 1U})
            arrival_ps[Signal::of(id, o).wire()] =
                fits ? start_ps + gate_ps(id, o) : std::numeric_limits<float>::infinity();
        if (fits) reached.push_back(id);
    }
    return reached;
}

std::vector<int> Depth::stages_to_end(double budget_ps) const {
    std::vector<int> stages(graph.size(), 1);
    std::vector<float> to_cut_ps(graph.size()); // from a node's inputs to the end of its stage
    for (NodeId id = graph.size(); id-- > 0;) {
        const Node& node = graph.nodes[id];
        if (!node.is_logic()) continue;
        const float alone_ps = std::max(gate_ps(id, 0), gate_ps(id, 1));
        std::pair longest(1, alone_ps);
        for (unsigned o = 0; o < node.outputs(); ++o) {
            const WireId wire = Signal::of(id, o).wire();
            for (const NodeId reader : readers(wire))
                longest = std::max(
                    longest, {stages[reader], std::max(alone_ps, gate_ps(id, o) + spread_ps_[wire] +
                                                                     to_cut_ps[reader])});
        }
        float launch_ps = 0;
        for (const Signal input : node.inputs())
            launch_ps = std::max(launch_ps, spread_ps_[input.wire()]);
        if (launch_ps + alone_ps > budget_ps) return {};
        if (launch_ps + longest.second > budget_ps) longest = {longest.first + 1, alone_ps};
        std::tie(stages[id], to_cut_ps[id]) = longest;
    }
    return stages;
}

int Depth::fewest_stages(double budget_ps) const {
    const std::vector<int> stages = stages_to_end(budget_ps);
    return stages.empty() ? 0 : std::ranges::max(stages);
}

double Depth::least_budget_ps(int stages) const {
    std::vector<float> arrival_ps;
    reach(prefix(0), std::numeric_limits<float>::max(), arrival_ps);
    double enough = std::ranges::max(arrival_ps) * depth_tuning.budget_headroom;
    for (double too_little = 0;
         stages > 1 && enough - too_little > enough / depth_tuning.budget_parts;) {
        const double middle = (too_little + enough) / 2;
        const int needed = fewest_stages(middle);
        if (enough < negligible_budget_ps) break;
        (needed != 0 && needed <= stages ? enough : too_little) = middle;
    }
    return enough;
}

} // namespace flmagen
