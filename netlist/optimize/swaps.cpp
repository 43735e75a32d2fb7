// How much a full adder toggles and glitches depends on which three bits of a column it adds. This
// pass exchanges inputs between two adders of one group, and prefers bits that arrive at about the
// same time. That changes the functions of the nets inside the heap, so the proof has three steps.
// First, heaps.cpp proves that only the heap's sum matters. Then the exchanges are repeated on the
// heap's graph, and checked to be only a reordering. Last, the prover compares that graph with the
// edited netlist.
#include "netlist/optimize/heaps.hpp"
#include "netlist/optimize/pass.hpp"

namespace flmagen::optimize {
namespace {

class Swaps final : public Pass {
public:
    Swaps(const Materials& materials, const Netlist& netlist)
        : materials_(materials), heaps_(netlist, materials.may_change_registers, materials.prover) {
        for (const auto& [output, node] : heaps_.cells)
            groups_[heaps_.places.at(node.first).group()].push_back(output);
        const Editor editor(netlist);
        for (const auto& [output, node] : heaps_.cells)
            for (const NetId net : editor[editor.logic_behind(output).value_or(0)].inputs) {
                const auto [root, inverted] = root_of(editor, net);
                signals_[root] = heaps_.logic.nets[net].inverted_if(inverted);
            }
    }

    [[nodiscard]] bool takes(const Editor& editor, CellId cell) const override {
        const NetId output = editor[cell].outputs[0];
        return heaps_.cells.contains(output) && group_of(output).size() > 1;
    }

    [[nodiscard]] std::vector<Edit> candidates(const Workbench& bench, CellId cell,
                                               std::size_t count, Random& random) const override {
        const Editor& editor = bench.editor;
        const auto arrival_gates = [&](PinRef pin) {
            return bench.timer.nets()[editor[pin.instance].inputs[pin.pin]].latest_ps() /
                   bench.gate_delay_ps();
        };
        std::multimap<double, Edit> ranked;
        for (const NetId output : group_of(editor[cell].outputs[0])) {
            const CellId other = editor.logic_behind(output).value_or(cell);
            for (std::uint32_t pair = 0; other != cell && pair < 9; ++pair) {
                const std::array pins = {PinRef{cell, pair / 3}, PinRef{other, pair % 3}};
                Edit edit = exchange(editor, pins);
                const double distance =
                    std::abs(arrival_gates(pins[0]) - arrival_gates(pins[1])) +
                    tuning.swap_inverter_gates * static_cast<double>(edit.gates.size());
                ranked.emplace(distance + tuning.swap_spread_gates * random.uniform(),
                               std::move(edit));
            }
        }
        std::vector<Edit> edits;
        for (auto entry = ranked.begin(); entry != ranked.end() && edits.size() < count; ++entry)
            edits.push_back(entry->second);
        return edits;
    }

    [[nodiscard]] std::optional<Verdict> prove(const Netlist& after) const override {
        const Editor editor(after);
        Graph graph = heaps_.logic.graph;
        for (const auto& [output, node] : heaps_.cells) {
            const std::optional<CellId> cell = editor.logic_behind(output);
            if (!cell || editor[*cell].inputs.size() != 3) return Verdict::different;
            for (std::size_t pin = 0; pin < 3; ++pin) {
                const auto [root, inverted] = root_of(editor, editor[*cell].inputs[pin]);
                if (!signals_.contains(root)) return Verdict::different;
                graph.nodes[node.first].in[pin] =
                    signals_.at(root).inverted_if(inverted != node.second);
            }
        }
        return heaps_.only_reorders(graph)
                   ? prove_equal(graph, heaps_.logic, after, materials_.prover)
                   : Verdict::different;
    }

private:
    [[nodiscard]] const std::vector<NetId>& group_of(NetId output) const {
        return groups_.at(heaps_.places.at(heaps_.cells.at(output).first).group());
    }
    [[nodiscard]] bool takes_inverses(const Instance& adder) const {
        const auto [node, inverted] = heaps_.cells.at(adder.outputs[0]);
        return heaps_.places.at(node).negative != inverted;
    }

    [[nodiscard]] Edit exchange(const Editor& editor, const std::array<PinRef, 2>& pins) const {
        const bool inverts =
            takes_inverses(editor[pins[0].instance]) != takes_inverses(editor[pins[1].instance]);
        Draft draft(editor, materials_.catalog, pins[0].instance);
        for (const int side : {0, 1}) {
            const Instance& adder = editor[pins[side].instance];
            const NetId net = editor[pins[1 - side].instance].inputs[pins[1 - side].pin];
            Edit::Gate gate{adder.cell,
                            {adder.inputs.begin(), adder.inputs.end()},
                            {adder.outputs.begin(), adder.outputs.end()}};
            gate.inputs[pins[side].pin] = inverts ? draft.inverse(net) : net;
            draft.edit().gates.push_back(gate);
        }
        return draft.edit();
    }

    const Materials& materials_;
    Heaps heaps_;
    /// The full adder cells of each group, each identified by its first output net.
    std::map<HeapGroup, std::vector<NetId>> groups_;
    /// The graph's signal for each net that those cells read, traced back through buffers and
    /// inverters.
    std::map<NetId, Signal> signals_;
};

} // namespace

std::unique_ptr<const Pass> equal_weight_swaps(const Materials& materials, const Netlist& netlist) {
    return std::make_unique<const Swaps>(materials, netlist);
}

} // namespace flmagen::optimize
