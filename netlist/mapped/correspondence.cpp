#include "netlist/mapped/correspondence.hpp"

#include "netlist/graph/patterns.hpp"

#include <unordered_map>

namespace flmagen {
namespace {

/// The number of random patterns, each of 64 vectors, in addition to the steered ones. More of them
/// tell apart wires that seldom differ.
constexpr int random_patterns = 8;

/// A hash of each wire's values, which is the same for a wire and its inverse.
std::vector<std::uint64_t> signatures(const OpenLogic& logic,
                                      const std::vector<Pattern>& patterns) {
    const WireLanes first = logic.values_for(patterns[0]);
    std::vector<std::uint64_t> hashes(logic.graph.wires());
    for (const Pattern& pattern : patterns) {
        const WireLanes values = logic.values_for(pattern);
        for (WireId wire = 0; wire < hashes.size(); ++wire)
            hashes[wire] = (hashes[wire] ^ hashes[wire] >> 29) * 0x9e3779b97f4a7c15 +
                           (values[wire] ^ all_if((first[wire] & 1) != 0));
    }
    return hashes;
}

} // namespace

std::vector<MappedRegister> find_registers(const Graph& source,
                                           const std::vector<Binding>& bindings,
                                           const Netlist& netlist,
                                           const liberty::StorageCell& flip_flop) {
    std::unordered_map<std::string, NetId> outputs;
    for (const Instance& instance : netlist.instances)
        if (instance.cell->kind == liberty::Cell::Kind::flip_flop)
            outputs[instance.name] = instance.outputs[flip_flop.output];
    std::vector<MappedRegister> registers;
    for (NodeId id = 0; id < source.size(); ++id) {
        if (source.nodes[id].gate != Gate::flip_flop) continue;
        const auto found = outputs.find(source.name_of(id));
        if (found == outputs.end()) continue;
        registers.push_back({Signal::of(id).wire(), found->second,
                             flip_flop.inverted != (bindings[id] == Binding::inverted_cell)});
    }
    return registers;
}

RegisterPairs::RegisterPairs(const std::vector<MappedRegister>& registers,
                             const Unmapped& unmapped) {
    for (const MappedRegister& held : registers) {
        source.push_back(Signal::of(held.origin / 2));
        mapped.push_back(unmapped.nets[held.output].inverted_if(held.inverted));
    }
}

void attribute_blocks(Netlist& netlist, const Graph& source,
                      const std::vector<MappedRegister>& mapped_registers) {
    const Unmapped unmapped = unmap(netlist);
    const RegisterPairs registers(mapped_registers, unmapped);
    constexpr std::uint32_t unknown = ~std::uint32_t{0};
    const OpenLogic logic(source, registers.source);
    const std::vector<Pattern> patterns = telling_patterns(logic, random_patterns);
    const std::vector<std::uint64_t> source_hashes = signatures(logic, patterns);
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
    const std::vector<std::uint64_t> hashes =
        signatures({unmapped.graph, registers.mapped}, patterns);
    netlist.blocks.clear();
    for (const Block& block : source.blocks) netlist.blocks.push_back(block.name);
    for (Instance& instance : netlist.instances) {
        const auto named = by_name.find(instance.name);
        const std::uint64_t hash = hashes[unmapped.nets[instance.outputs[0]].wire()];
        instance.block =
            named != by_name.end() ? named->second : by_value.emplace(hash, unknown).first->second;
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
    for (Instance& instance : netlist.instances)
        if (instance.block == unknown) instance.block = 0;
}

} // namespace flmagen
