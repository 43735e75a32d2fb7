#include "netlist/optimize/proof.hpp"

#include "liberty/catalog.hpp"
#include "netlist/mapped/cell_logic.hpp"

namespace flmagen::optimize {
namespace {

bool is_cut(const Instance& instance) {
    const bool is_tie =
        instance.inputs.empty() && instance.cell->is_plain() && !instance.cell->stores();
    return !is_gate(*instance.cell) && !is_tie;
}

} // namespace

OpenNetlist::OpenNetlist(const Netlist& netlist) : nets(netlist.nets()) {
    const Connectivity wiring(netlist);
    std::vector<NetId> sources = driven_bits(netlist);
    std::vector<NetId> sinks = all_bits(netlist.outputs);
    for (const Instance& instance : netlist.instances) {
        if (!is_cut(instance)) continue;
        cut_cells.push_back(instance.cell);
        const auto plain =
            liberty::as_storage(*instance.cell, liberty::Cell::Kind::flip_flop, true);
        if (plain && instance.inputs.size() == 2 && netlist.clock &&
            instance.inputs[plain->clock] == netlist.clock->bits[0] && instance.outputs.size() == 1)
            delays.push_back({sinks.size() + plain->data, instance.outputs[0], plain->inverted});
        sources.insert(sources.end(), instance.outputs.begin(), instance.outputs.end());
        sinks.insert(sinks.end(), instance.inputs.begin(), instance.inputs.end());
    }
    // All undriven nets share one extra free input, so that the proof catches an edit that reads
    // one.
    Builder b;
    const Word inputs = b.input("sources", static_cast<int>(sources.size() + 1));
    std::ranges::fill(nets, inputs.back());
    nets[0] = low;
    nets[1] = high;
    for (std::size_t i = 0; i < sources.size(); ++i) nets[sources[i]] = inputs[i];
    for (const std::uint32_t index : wiring.order) {
        const Instance& instance = netlist.instances[index];
        if (is_cut(instance)) continue;
        const CellLogic logic(b, instance, nets);
        for (std::size_t o = 0; o < instance.outputs.size(); ++o)
            nets[instance.outputs[o]] = logic.output(o);
    }
    Word outputs;
    for (const NetId net : sinks) outputs.push_back(nets[net]);
    b.output("sinks", outputs);
    graph = b.graph();
}

Verdict prove_equal(const Graph& one, const OpenNetlist& shape, const Netlist& other,
                    const Prover& prover) {
    const OpenNetlist opened(other);
    const auto widths = [](const Graph& graph) {
        return std::pair(graph.inputs[0].bits.size(), graph.outputs[0].bits.size());
    };
    if (shape.cut_cells != opened.cut_cells || widths(one) != widths(opened.graph))
        return Verdict::different;
    return prover(one, opened.graph, false);
}

Verdict prove_equal(const Netlist& one, const Netlist& other, const Prover& prover) {
    const OpenNetlist opened(one);
    return prove_equal(opened.graph, opened, other, prover);
}

} // namespace flmagen::optimize
