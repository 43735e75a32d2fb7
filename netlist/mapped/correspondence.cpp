#include "netlist/mapped/correspondence.hpp"

#include "base/random.hpp"

#include <fmt/core.h>

#include <unordered_map>

namespace flmagen {
namespace {

/// A hash of each wire's values, which is the same for a wire and its inverse.
std::vector<std::uint64_t> signatures(const Graph& graph, const Word& registers) {
    Word sources = all_bits(graph.inputs);
    sources.insert(sources.end(), registers.begin(), registers.end());
    Random random(1);
    std::vector<std::uint64_t> hashes(graph.wires());
    std::vector<std::uint64_t> values(graph.wires());
    std::vector<std::uint64_t> first(graph.wires());
    const auto all_if = [](bool set) { return -std::uint64_t{set}; };
    for (int round = 0; round < 8; ++round) {
        for (const Signal source : sources)
            values[source.wire()] = random.bits() ^ all_if(source.inverted());
        for (NodeId id = 1; id < graph.size(); ++id) {
            const Node& node = graph.nodes[id];
            const auto read = [&](int k) {
                return values[node.in[k].wire()] ^ all_if(node.in[k].inverted());
            };
            for (unsigned o = 0; o < node.outputs(); ++o) {
                const WireId wire = Signal::of(id, o).wire();
                if (node.is_logic())
                    evaluate(node.gate, o, read(0), read(1), read(2), values[wire]);
                if (round == 0) first[wire] = all_if((values[wire] & 1) != 0);
                hashes[wire] = (hashes[wire] ^ hashes[wire] >> 29) * 0x9e3779b97f4a7c15 +
                               (values[wire] ^ first[wire]);
            }
        }
    }
    return hashes;
}

} // namespace

RegisterPairs pair_registers(const Graph& source, const std::vector<Binding>& bindings,
                             const Netlist& netlist, const Unmapped& unmapped,
                             const liberty::StorageCell& flip_flop) {
    std::unordered_map<std::string, NetId> outputs;
    for (const Instance& instance : netlist.instances)
        if (instance.cell->kind == liberty::Cell::Kind::flip_flop)
            outputs[instance.name] = instance.outputs[flip_flop.output];
    RegisterPairs pairs;
    for (NodeId id = 0; id < source.size(); ++id) {
        if (source.nodes[id].gate != Gate::flip_flop) continue;
        const auto found = outputs.find(source.name_of(id));
        if (found == outputs.end()) continue;
        pairs.source.push_back(Signal::of(id));
        pairs.mapped.push_back(unmapped.nets[found->second].inverted_if(
            flip_flop.inverted != (bindings[id] == Binding::inverted_cell)));
    }
    return pairs;
}

void attribute_blocks(Netlist& netlist, const Graph& source, const Unmapped& unmapped,
                      const RegisterPairs& registers) {
    constexpr std::uint32_t unknown = 0;
    const std::vector<std::uint64_t> source_hashes = signatures(source, registers.source);
    std::unordered_map<std::uint64_t, std::uint32_t> by_value{{0, unknown}};
    std::unordered_map<std::string, std::uint32_t> by_name;
    for (NodeId id = 1; id < source.size(); ++id) {
        const Node& node = source.nodes[id];
        by_name[source.name_of(id)] = node.block;
        for (unsigned o = 0; o < node.outputs(); ++o) {
            const std::uint32_t block = node.is_logic() ? node.block : unknown;
            std::uint32_t& entry =
                by_value.emplace(source_hashes[Signal::of(id, o).wire()], block).first->second;
            if (entry != block) entry = unknown;
        }
    }
    const std::vector<std::uint64_t> hashes = signatures(unmapped.graph, registers.mapped);
    netlist.blocks = source.blocks;
    for (Instance& instance : netlist.instances) {
        const auto named = by_name.find(instance.name);
        instance.block = named != by_name.end()
                             ? named->second
                             : by_value[hashes[unmapped.nets[instance.outputs[0]].wire()]];
    }
    const Connectivity wiring(netlist);
    for (auto index = wiring.order.rbegin(); index != wiring.order.rend(); ++index) {
        Instance& instance = netlist.instances[*index];
        for (const PinRef reader : wiring.readers[instance.outputs[0]])
            if (instance.block == unknown)
                instance.block = netlist.instances[reader.instance].block;
    }
    for (const std::uint32_t index : wiring.order) {
        Instance& instance = netlist.instances[index];
        for (const NetId net : instance.inputs)
            if (const auto& driver = wiring.driver[net]; driver && instance.block == unknown)
                instance.block = netlist.instances[driver->instance].block;
    }
}

std::string write_blif(const Graph& graph, const Word& registers) {
    Word sources = all_bits(graph.inputs);
    sources.insert(sources.end(), registers.begin(), registers.end());
    Word sinks = all_bits(graph.outputs);
    for (const Signal held : registers) {
        const Node& node = graph.nodes[held.node()];
        sinks.push_back(node.in[0].inverted_if(held.inverted()));
        sinks.push_back(node.in[1].is_constant() ? node.in[1]
                                                 : graph.nodes[node.in[1].node()].in[0]);
    }
    std::string text = ".model logic\n";
    for (std::size_t i = 0; i < sources.size(); ++i) text += fmt::format(".inputs i{}\n", i);
    for (std::size_t i = 0; i < sinks.size(); ++i) text += fmt::format(".outputs o{}\n", i);
    text += ".names w0\n";
    for (std::size_t i = 0; i < sources.size(); ++i)
        text +=
            fmt::format(".names i{} w{}\n{:d} 1\n", i, sources[i].wire(), !sources[i].inverted());
    for (std::size_t i = 0; i < sinks.size(); ++i)
        text += fmt::format(".names w{} o{}\n{:d} 1\n", sinks[i].wire(), i, !sinks[i].inverted());
    for (NodeId id = 1; id < graph.size(); ++id) {
        const Node& node = graph.nodes[id];
        const std::size_t count = node.inputs().size();
        for (unsigned o = 0; node.is_logic() && o < node.outputs(); ++o) {
            text += ".names";
            for (const Signal input : node.inputs()) text += fmt::format(" w{}", input.wire());
            text += fmt::format(" w{}\n", Signal::of(id, o).wire());
            for (unsigned row = 0; row < 1U << count; ++row) {
                const auto read = [&](std::size_t k) {
                    return (row >> (count - 1 - k) & 1) ^ unsigned { node.in[k].inverted() };
                };
                unsigned value = 0;
                evaluate(node.gate, o, read(0), read(1), count == 3 ? read(2) : 0, value);
                if ((value & 1) != 0) text += fmt::format("{:0{}b} 1\n", row, count);
            }
        }
    }
    return text + ".end\n";
}

} // namespace flmagen
