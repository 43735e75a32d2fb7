#include "netlist/graph/graph.hpp"

#include <algorithm>

namespace flmagen {

std::string Port::bit_name(std::size_t bit) const {
    return bits.size() == 1 ? name : name + "[" + std::to_string(bit) + "]";
}

std::size_t Graph::count(Gate gate) const { return std::ranges::count(nodes, gate, &Node::gate); }

std::string Graph::name_stem(NodeId node) const {
    constexpr std::array<const char*, gate_kinds> kinds = {"_zero", "_in", "_and", "_xor", "_mux",
                                                           "_maj",  "_ha", "_fa",  "_ff",  "_cg"};
    return blocks[nodes[node].block].name + kinds[static_cast<std::size_t>(nodes[node].gate)];
}

Word all_bits(const std::vector<Port>& ports) {
    Word bits;
    for (const Port& port : ports) bits.insert(bits.end(), port.bits.begin(), port.bits.end());
    return bits;
}

} // namespace flmagen
