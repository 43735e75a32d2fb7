#include "netlist/graph/builder.hpp"

#include "base/text.hpp"
#include "netlist/graph/dead_logic.hpp"

#include <algorithm>

namespace flmagen {
namespace {

std::size_t hash_of(Gate gate, const std::array<Signal, 3>& in) {
    auto hash = static_cast<std::uint64_t>(gate);
    for (const Signal signal : in) hash = (hash + signal.code()) * 0x9e3779b97f4a7c15;
    return hash >> 32;
}

} // namespace

Word Builder::input(std::string name, int width) {
    Word bits(width);
    for (Signal& bit : bits) bit = Signal::of(append(Gate::input, {}));
    graph_.inputs.push_back({std::move(name), bits});
    return bits;
}

void Builder::output(std::string name, Word bits) {
    graph_.outputs.push_back({std::move(name), std::move(bits)});
}

void Builder::begin_block(const Block& block) {
    constexpr std::string_view separator = "; ";
    const auto [entry, added] =
        block_ids_.emplace(block_prefix_.name + block.name, graph_.blocks.size());
    if (added) graph_.blocks.push_back({entry->first});
    block_ = entry->second;
    std::string& known = graph_.blocks[block_].description;
    for (std::string_view rest = block.description; !rest.empty();) {
        const std::string job =
            std::string(take_until(rest, separator)) + block_prefix_.description;
        if (known.find(job) != std::string::npos) continue;
        if (!known.empty()) known += separator;
        known += job;
    }
}

NodeId Builder::append(Gate gate, const std::array<Signal, 3>& in) {
    graph_.nodes.push_back({gate, block_, in});
    return graph_.size() - 1;
}

NodeId Builder::find_or_append(Gate gate, const std::array<Signal, 3>& in) {
    const auto slot = [this](Gate kind, const std::array<Signal, 3>& inputs) -> NodeId& {
        for (std::size_t at = hash_of(kind, inputs);; ++at) {
            NodeId& id = twins_[at & (twins_.size() - 1)];
            if (id == 0 || (graph_.nodes[id].gate == kind && graph_.nodes[id].in == inputs))
                return id;
        }
    };
    if (2 * graph_.nodes.size() > twins_.size())
        for (const NodeId id : std::exchange(twins_, std::vector<NodeId>(4 * twins_.size())))
            if (id != 0) slot(graph_.nodes[id].gate, graph_.nodes[id].in) = id;
    NodeId& id = slot(gate, in);
    if (id == 0) id = append(gate, in);
    return id;
}

Signal Builder::both(Signal a, Signal b) {
    if (b < a) std::swap(a, b);
    if (a == low || a == !b) return low;
    if (a == high || a == b) return b;
    return Signal::of(find_or_append(Gate::both, {a, b}));
}

Signal Builder::differ(Signal a, Signal b) {
    if (b < a) std::swap(a, b);
    if (a.is_constant()) return b.inverted_if(a == high);
    if (a.wire() == b.wire()) return Signal::constant(a != b);
    const NodeId node =
        find_or_append(Gate::differ, {a.inverted_if(a.inverted()), b.inverted_if(b.inverted())});
    return Signal::of(node).inverted_if(a.inverted() != b.inverted());
}

Signal Builder::mux(Signal select, Signal if_set, Signal if_clear) {
    if (select.inverted()) return mux(!select, if_clear, if_set);
    if (select == low || if_set == if_clear) return if_clear;
    if (if_set == !if_clear) return differ(select, if_clear);
    if (if_set == high || if_set == select) return either(select, if_clear);
    if (if_set == low || if_set == !select) return both(!select, if_clear);
    if (if_clear == low || if_clear == select) return both(select, if_set);
    if (if_clear == high || if_clear == !select) return either(!select, if_set);
    if (if_set.inverted()) return !mux(select, !if_set, !if_clear);
    return Signal::of(find_or_append(Gate::mux, {select, if_set, if_clear}));
}

/// Inverting all inputs of a majority or a full adder inverts its outputs. Only the form whose
/// first input is not inverted is stored, so that both forms share a node.
SumAndCarry Builder::self_dual(Gate gate, std::array<Signal, 3> in) {
    std::ranges::sort(in, std::less());
    const bool adder = gate == Gate::full_adder;
    for (const int i : {0, 1}) {
        if (in[i] == in[i + 1]) return {in[(i + 2) % 3], in[i]};
        if (in[i] == !in[i + 1]) return {!in[(i + 2) % 3], in[(i + 2) % 3]};
    }
    const bool invert = in[0].inverted();
    for (Signal& signal : in) signal = signal.inverted_if(invert);
    SumAndCarry result;
    if (in[0] == low) {
        result = adder ? half_adder(in[1], in[2]) : SumAndCarry{low, both(in[1], in[2])};
    } else {
        const NodeId node = find_or_append(gate, in);
        result = {Signal::of(node), Signal::of(node, adder ? 1 : 0)};
    }
    return {result.sum.inverted_if(invert), result.carry.inverted_if(invert)};
}

Signal Builder::majority(Signal a, Signal b, Signal c) {
    return self_dual(Gate::majority, {a, b, c}).carry;
}

SumAndCarry Builder::full_adder(Signal a, Signal b, Signal c) {
    return self_dual(Gate::full_adder, {a, b, c});
}

SumAndCarry Builder::half_adder(Signal a, Signal b) {
    if (b < a) std::swap(a, b);
    if (a.is_constant() || a.wire() == b.wire()) return {differ(a, b), both(a, b)};
    const NodeId node = find_or_append(Gate::half_adder, {a, b});
    return {Signal::of(node), Signal::of(node, 1)};
}

SumAndCarry Builder::logic(Gate gate, const std::array<Signal, 3>& in) {
    switch (gate) {
    case Gate::both: return {both(in[0], in[1]), low};
    case Gate::differ: return {differ(in[0], in[1]), low};
    case Gate::mux: return {mux(in[0], in[1], in[2]), low};
    case Gate::majority: return {majority(in[0], in[1], in[2]), low};
    case Gate::half_adder: return half_adder(in[0], in[1]);
    default: return full_adder(in[0], in[1], in[2]);
    }
}

Signal Builder::flip_flop() { return Signal::of(append(Gate::flip_flop, {low, high})); }

void Builder::connect(Signal flip_flop, Signal data, Signal clock) {
    graph_.nodes[flip_flop.node()].in = {data, clock};
}

Signal Builder::clock_gate(Signal enable) {
    return enable == high ? high : Signal::of(find_or_append(Gate::clock_gate, {enable}));
}

Graph Builder::finish(const Followed& followed) const {
    return remove_dead_logic(graph_, {}, followed);
}

} // namespace flmagen
