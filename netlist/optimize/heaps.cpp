// Two adders of one block are linked if an output of one feeds only the other. The links give each
// adder a column, a pipeline stage and a sign. However the bits of one group are distributed among
// its adders, the weighted sum of the heap's outputs equals that of its inputs. The individual
// output bits do change, and that is not always harmless: the logic that follows may truncate a
// sum, or read a carry as a flag. So the prover is asked whether that logic can tell apart any two
// output values that have the same sum.
#include "netlist/optimize/heaps.hpp"

#include "liberty/catalog.hpp"
#include "netlist/graph/adder_recovery.hpp"
#include "netlist/graph/builder.hpp"

#include <algorithm>
#include <deque>
#include <set>

namespace flmagen::optimize {
namespace {

/// How many further pipeline stages of the logic after a heap the proof includes. The final adder
/// may lie in one of them.
constexpr int stages_followed = 2;

Signal signal_of(WireId wire) { return Signal::of(wire / 2, wire % 2); }

/// The fan-out of each wire.
struct Readers {
    Readers(const OpenNetlist& logic, bool through_registers)
        : nodes(logic.graph.wires()), delays(logic.graph.wires()), sinks(logic.graph.wires()) {
        const Graph& graph = logic.graph;
        for (NodeId id = 1; id < graph.size(); ++id)
            for (const Signal input : graph.nodes[id].inputs()) nodes[input.wire()].push_back(id);
        const Word& outputs = graph.outputs[0].bits;
        for (const Signal output : outputs) ++sinks[output.wire()];
        for (const OpenNetlist::Delay& delay : logic.delays) {
            if (!through_registers) break;
            const Signal data = outputs[delay.data];
            --sinks[data.wire()];
            delays[data.wire()].push_back(
                logic.nets[delay.output].inverted_if(delay.inverts != data.inverted()));
        }
    }

    std::vector<std::vector<NodeId>> nodes;
    std::vector<Word> delays; ///< The signals that equal the wire a cycle later.
    /// How many graph outputs each wire drives, not counting the data inputs of `delays`.
    std::vector<int> sinks;
};

struct Link {
    WireId from;
    NodeId to;
    int stages;
    bool inverts;
};

std::optional<Link> link_from(const Graph& graph, const Readers& readers, WireId wire) {
    Signal signal = signal_of(wire);
    for (int stages = 0;; ++stages) {
        const WireId at = signal.wire();
        if (readers.sinks[at] + readers.nodes[at].size() + readers.delays[at].size() != 1 ||
            readers.sinks[at] > 0)
            return std::nullopt;
        if (!readers.delays[at].empty()) {
            signal = readers.delays[at][0].inverted_if(signal.inverted());
            continue;
        }
        const Node& reader = graph.nodes[readers.nodes[at][0]];
        if (!reader.is_adder()) return std::nullopt;
        const Signal input = *std::ranges::find(reader.inputs(), at, &Signal::wire);
        return Link{wire, readers.nodes[at][0], stages, input.inverted() != signal.inverted()};
    }
}

/// Connected adders, and the outputs by which their sum leaves them.
struct Heap {
    std::map<NodeId, HeapPlace> adders;
    std::map<WireId, HeapPlace> outputs;
};

/// For each node, the links from its outputs to adders of the same block.
using Links = std::vector<std::vector<Link>>;

Links links_of(const Graph& graph, const Readers& readers,
               const std::vector<std::uint32_t>& blocks) {
    Links links(graph.size());
    for (NodeId id = 1; id < graph.size(); ++id)
        for (unsigned o = 0; graph.nodes[id].is_adder() && o < 2; ++o)
            if (const std::optional<Link> link =
                    link_from(graph, readers, Signal::of(id, o).wire());
                link && blocks[link->to] == blocks[id])
                links[id].push_back(*link);
    return links;
}

/// Marks the adders of the compressor tree, by leaving out each adder whose sum output has no link,
/// and every adder linked after it. The logic after a fast final adder relies on some of that
/// adder's values never occurring, so only the heap before it can be proved.
std::vector<bool> compressors_of(const Links& links) {
    std::vector<bool> members(links.size(), true);
    std::vector<NodeId> finals;
    for (NodeId id = 0; id < links.size(); ++id)
        if (std::ranges::count(links[id], Signal::of(id).wire(), &Link::from) == 0)
            finals.push_back(id);
    while (!finals.empty()) {
        const NodeId id = finals.back();
        finals.pop_back();
        if (!members[id]) continue;
        members[id] = false;
        for (const Link& link : links[id]) finals.push_back(link.to);
    }
    return members;
}

std::vector<Heap> linked_heaps(const Graph& graph, const Links& links,
                               const std::vector<bool>& members) {
    Links both_ways(graph.size());
    for (const std::vector<Link>& from : links)
        for (const Link& link : from)
            if (members[link.from / 2] && members[link.to])
                for (const NodeId end : {link.from / 2, link.to}) both_ways[end].push_back(link);

    std::vector<Heap> heaps;
    std::vector<bool> placed(graph.size());
    for (NodeId first = 1; first < graph.size(); ++first) {
        if (placed[first] || both_ways[first].empty()) continue;
        Heap& heap = heaps.emplace_back();
        heap.adders[first] = {first};
        std::set<WireId> inner;
        for (std::deque<NodeId> queue = {first}; !queue.empty(); queue.pop_front()) {
            const NodeId id = queue.front();
            placed[id] = true;
            for (const Link& link : both_ways[id]) {
                const int way = link.to == id ? -1 : 1;
                HeapPlace place = heap.adders[id];
                place.column += way * static_cast<int>(link.from % 2);
                place.stage += way * link.stages;
                place.negative ^= link.inverts;
                const auto [other, fresh] =
                    heap.adders.emplace(way < 0 ? link.from / 2 : link.to, place);
                if (fresh) queue.push_back(other->first);
                // A link that implies another position for an adder than the one that it has is
                // cut: it counts as an output of the heap, and as a new input bit.
                if (other->second.group() == place.group() &&
                    other->second.negative == place.negative)
                    inner.insert(link.from);
            }
        }
        for (auto [id, place] : heap.adders)
            for (const unsigned o : {0, 1}) {
                place.column += static_cast<int>(o);
                if (!inner.contains(Signal::of(id, o).wire()))
                    heap.outputs[Signal::of(id, o).wire()] = place;
            }
    }
    return heaps;
}

/// The binary sum of weighted bits, from the lowest column up.
Word sum_of(Builder& b, std::map<int, std::deque<Signal>> columns) {
    Word sum;
    for (auto& [column, bits] : columns) { // a carry may add a column to visit later
        const auto take = [&bits = bits] {
            const Signal bit = bits.empty() ? low : bits.front();
            if (!bits.empty()) bits.pop_front();
            return bit;
        };
        while (bits.size() > 1) {
            const std::array in = {take(), take(), take()};
            const SumAndCarry added = b.full_adder(in[0], in[1], in[2]);
            bits.push_back(added.sum);
            columns[column + 1].push_back(added.carry);
        }
        sum.push_back(bits.front());
    }
    return sum;
}

/// The fan-out cone of a heap's outputs, unrolled through the pipeline registers so that it works
/// on one operation. Any other signal that it reads is a free input, and each of its wires that
/// other logic reads is an output.
class FollowingLogic {
public:
    FollowingLogic(const Graph& graph, const Readers& readers, const Heap& heap)
        : graph_(graph), readers_(readers), heap_(heap) {
        int first = INT32_MAX;
        for (const auto& [wire, place] : heap.outputs) {
            stages_[wire] = place.stage;
            first = std::min(first, place.stage);
            last_ = std::max(last_, place.stage + stages_followed);
        }
        for (int stage = first; stage <= last_; ++stage) spread(stage);
    }

    /// With `altered`, the heap's outputs take any other values that have the same sum.
    [[nodiscard]] Graph build(bool altered) const {
        Builder b;
        std::map<WireId, Signal> values = outputs_of_heap(b, altered);
        std::map<std::pair<WireId, int>, Signal> others;
        for (const Step& step : steps_) {
            if (step.node == 0) {
                values[step.later.wire()] = values.at(step.wire).inverted_if(step.later.inverted());
                continue;
            }
            const Node& node = graph_.nodes[step.node];
            std::array<Signal, 3> in{};
            for (std::size_t i = 0; i < node.inputs().size(); ++i) {
                const WireId wire = node.in[i].wire();
                if (!is_in(wire, step.stage) && wire != 0 && !others.contains({wire, step.stage}))
                    others[{wire, step.stage}] = b.input("", 1)[0];
                in[i] = (wire == 0                 ? low
                         : is_in(wire, step.stage) ? values.at(wire)
                                                   : others.at({wire, step.stage}))
                            .inverted_if(node.in[i].inverted());
            }
            const SumAndCarry result = b.logic(node.gate, in);
            values[Signal::of(step.node).wire()] = result.sum;
            if (node.is_adder()) values[Signal::of(step.node, 1).wire()] = result.carry;
        }
        Word outputs = {low};
        for (const auto& [wire, stage] : stages_)
            if (is_read_outside(wire, stage)) outputs.push_back(values.at(wire));
        b.output("", outputs);
        return b.graph();
    }

private:
    /// Builds one node. If `node` is 0, it passes `wire` through a flip-flop to `later` instead.
    struct Step {
        int stage;
        NodeId node;
        WireId wire = 0;
        Signal later{};
    };

    [[nodiscard]] bool is_in(WireId wire, int stage) const {
        const auto found = stages_.find(wire);
        return found != stages_.end() && found->second == stage;
    }

    void spread(int stage) {
        for (NodeId id = 1; id < graph_.size(); ++id) {
            const Node& node = graph_.nodes[id];
            if (heap_.adders.contains(id) || stages_.contains(Signal::of(id).wire()) ||
                std::ranges::none_of(node.inputs(),
                                     [&](Signal input) { return is_in(input.wire(), stage); }))
                continue;
            steps_.push_back({stage, id});
            for (unsigned o = 0; o < node.outputs(); ++o) stages_[Signal::of(id, o).wire()] = stage;
        }
        for (const auto& [wire, at] : std::map(stages_))
            for (const Signal later :
                 at == stage && stage < last_ ? readers_.delays[wire] : Word()) {
                steps_.push_back({stage, 0, wire, later});
                stages_[later.wire()] = stage + 1;
            }
    }

    [[nodiscard]] bool is_read_outside(WireId wire, int stage) const {
        return readers_.sinks[wire] > 0 || (stage == last_ && !readers_.delays[wire].empty()) ||
               std::ranges::any_of(readers_.nodes[wire], [&](NodeId reader) {
                   return heap_.adders.contains(reader) || !is_in(Signal::of(reader).wire(), stage);
               });
    }

    std::map<WireId, Signal> outputs_of_heap(Builder& b, bool altered) const {
        const int count = static_cast<int>(heap_.outputs.size());
        const std::array bits = {b.input("", count), b.input("", count)};
        std::array<Word, 2> sums;
        for (const int side : {0, 1}) {
            std::map<int, std::deque<Signal>> columns;
            for (std::size_t i = 0; const auto& [wire, place] : heap_.outputs)
                columns[place.column].push_back(bits[side][i++].inverted_if(place.negative));
            sums[side] = sum_of(b, columns);
        }
        Signal same_sum = Signal::constant(altered);
        for (std::size_t i = 0; i < sums[0].size(); ++i)
            same_sum = b.both(same_sum, !b.differ(sums[0][i], sums[1][i]));
        std::map<WireId, Signal> values;
        for (std::size_t i = 0; const auto& entry : heap_.outputs) {
            values[entry.first] = b.mux(same_sum, bits[1][i], bits[0][i]);
            ++i;
        }
        return values;
    }

    const Graph& graph_;
    const Readers& readers_;
    const Heap& heap_;
    std::map<WireId, int> stages_; ///< The stage of each wire that depends on the heap.
    int last_ = INT32_MIN;
    std::vector<Step> steps_; ///< In topological order.
};

} // namespace

Heaps::Heaps(const Netlist& netlist, bool through_registers, const Prover& prover)
    : logic(netlist) {
    logic.graph = recover_adders(logic.graph, {&logic.nets});
    const Graph& graph = logic.graph;
    std::set<NodeId> in_cells;
    for (const Instance& instance : netlist.instances) {
        if (!is_gate(*instance.cell) || instance.outputs.size() != 2 || instance.inputs.size() != 3)
            continue;
        const NodeId id =
            std::max(logic.nets[instance.outputs[0]], logic.nets[instance.outputs[1]]).node();
        for (const bool inverted : {false, true})
            if (graph.nodes[id].gate == Gate::full_adder &&
                std::ranges::is_permutation(
                    instance.inputs, graph.nodes[id].in, {},
                    [&](NetId net) { return logic.nets[net].inverted_if(inverted); }) &&
                in_cells.insert(id).second)
                cells[instance.outputs[0]] = {id, inverted};
    }
    std::vector<std::uint32_t> blocks(graph.size());
    for (const Instance& instance : netlist.instances)
        for (const NetId net : instance.outputs)
            if (instance.inputs.size() > 1) blocks[logic.nets[net].node()] = instance.block;
    const Readers readers(logic, through_registers);
    const Links links = links_of(graph, readers, blocks);
    // First try each heap with its final adders, so that their inputs can be swapped too. Then try
    // the compressor tree alone.
    for (const std::vector<bool>& members :
         {std::vector<bool>(graph.size(), true), compressors_of(links)})
        for (const Heap& heap : linked_heaps(graph, links, members)) {
            std::set<HeapGroup> groups;
            const auto is_alone = [&](const auto& adder) {
                return !in_cells.contains(adder.first) ||
                       groups.insert(adder.second.group()).second;
            };
            if (places.contains(heap.adders.begin()->first) ||
                std::ranges::all_of(heap.adders, is_alone))
                continue;
            const FollowingLogic following(graph, readers, heap);
            if (prover(following.build(false), following.build(true), true) == Verdict::equal)
                places.insert(heap.adders.begin(), heap.adders.end());
        }
    std::erase_if(cells, [this](const auto& cell) { return !places.contains(cell.second.first); });
}

bool Heaps::only_reorders(const Graph& graph) const {
    std::array<std::multiset<std::pair<HeapGroup, Signal>>, 2> bits;
    if (graph.size() != logic.graph.size()) return false;
    for (NodeId id = 0; id < graph.size(); ++id) {
        const std::array nodes = {&logic.graph.nodes[id], &graph.nodes[id]};
        const auto place = places.find(id);
        if (nodes[0]->gate != nodes[1]->gate ||
            (place == places.end() && nodes[0]->in != nodes[1]->in))
            return false;
        for (std::size_t side = 0; place != places.end() && side < 2; ++side)
            for (const Signal input : nodes[side]->inputs())
                bits[side].emplace(place->second.group(),
                                   input.inverted_if(place->second.negative));
    }
    return bits[0] == bits[1];
}

} // namespace flmagen::optimize
