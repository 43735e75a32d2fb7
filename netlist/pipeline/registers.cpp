#include "netlist/pipeline/registers.hpp"

#include "base/error.hpp"

#include <algorithm>

namespace flmagen {

Block stage_block(int stage) { return {"stage" + std::to_string(stage + 1), "Pipeline registers"}; }

Word registered(Builder& b, const Word& data) {
    Word held = data;
    for (Signal& bit : held) {
        if (bit.is_constant()) continue;
        const Signal flip_flop = b.flip_flop();
        b.connect(flip_flop, std::exchange(bit, flip_flop));
    }
    return held;
}

std::vector<Word> instantiate(Builder& b, const Graph& graph, const Schedule& schedule,
                              const std::vector<Word>& inputs, const RegisterRank& rank) {
    std::vector<std::vector<NodeId>> nodes_in(std::max(schedule.stages, 1));
    std::vector<int> last_read(graph.wires());
    for (NodeId id = 0; id < graph.size(); ++id) {
        if (graph.nodes[id].is_logic()) nodes_in[schedule.stage[id]].push_back(id);
        for (const Signal input : graph.nodes[id].inputs()) {
            // Checked here, since the wrong results could be too rare for random inputs to show.
            if (schedule.stage[input.node()] > schedule.stage[id])
                throw RunError("the pipeliner put {} in an earlier stage than its input, which is "
                               "a fault in flmagen",
                               graph.name_of(id));
            last_read[input.wire()] = std::max(last_read[input.wire()], schedule.stage[id]);
        }
    }
    for (const Signal output : all_bits(graph.outputs)) last_read[output.wire()] = schedule.stages;

    Word copies(graph.wires());
    std::vector<WireId> live;
    const auto define = [&](Signal wire, Signal copy) {
        copies[wire.wire()] = copy;
        live.push_back(wire.wire());
    };
    const auto copy = [&](Signal signal) {
        return copies[signal.wire()].inverted_if(signal.inverted());
    };
    for (std::size_t port = 0; port < inputs.size(); ++port)
        for (std::size_t i = 0; i < inputs[port].size(); ++i)
            define(graph.inputs[port].bits[i], inputs[port][i]);
    for (int stage = 0; stage < std::ssize(nodes_in); ++stage) {
        std::optional<std::uint32_t> block;
        for (const NodeId id : nodes_in[stage]) {
            const Node& node = graph.nodes[id];
            if (std::exchange(block, node.block) != node.block)
                b.begin_block(graph.blocks[node.block]);
            const auto [sum, carry] =
                b.logic(node.gate, {copy(node.in[0]), copy(node.in[1]), copy(node.in[2])});
            define(Signal::of(id), sum);
            if (node.is_adder()) define(Signal::of(id, 1), carry);
        }
        if (schedule.stages == 0) break;
        std::erase_if(live, [&](WireId wire) { return last_read[wire] <= stage; });
        Word data;
        for (const WireId wire : live) data.push_back(copies[wire]);
        b.begin_block(stage_block(stage));
        const Word held = rank(stage, data);
        for (std::size_t i = 0; i < live.size(); ++i) copies[live[i]] = held[i];
    }
    std::vector<Word> outputs;
    for (const Port& port : graph.outputs)
        std::ranges::transform(port.bits, std::back_inserter(outputs.emplace_back()), copy);
    return outputs;
}

Graph insert_registers(const Graph& graph, const Schedule& schedule) {
    Builder b;
    std::vector<Word> inputs;
    for (const Port& port : graph.inputs)
        inputs.push_back(b.input(port.name, static_cast<int>(port.bits.size())));
    const std::vector<Word> outputs = instantiate(
        b, graph, schedule, inputs, [&](int, const Word& data) { return registered(b, data); });
    for (std::size_t i = 0; i < outputs.size(); ++i) b.output(graph.outputs[i].name, outputs[i]);
    return b.finish();
}

} // namespace flmagen
