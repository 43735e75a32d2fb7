#include "netlist/graph/adder_recovery.hpp"

#include "netlist/graph/builder.hpp"
#include "netlist/graph/dead_logic.hpp"

#include <algorithm>
#include <bit>
#include <optional>
#include <set>

namespace flmagen {
namespace {

using Leaves = std::vector<WireId>;

/// A wire's truth table over up to three other wires, its leaves, as in cut enumeration.
struct Cone {
    Leaves leaves;
    unsigned truth = 0;
};

constexpr std::array<unsigned, 3> leaf_truths = {0xaa, 0xcc, 0xf0};
/// The most cones kept for one wire. More take longer, and miss fewer adders.
constexpr std::size_t most_cones = 16;

/// The cone's truth table over `leaves`, which include the cone's own.
unsigned widened(const Cone& cone, const Leaves& leaves) {
    unsigned truth = 0;
    for (unsigned row = 0; row < 8; ++row) {
        unsigned own_row = 0;
        for (std::size_t i = 0; i < cone.leaves.size(); ++i)
            own_row |= (row >> (std::ranges::find(leaves, cone.leaves[i]) - leaves.begin()) & 1)
                       << i;
        truth |= (cone.truth >> own_row & 1) << row;
    }
    return truth;
}

std::vector<std::vector<Cone>> all_cones(const Graph& graph) {
    std::vector<std::vector<Cone>> cones(graph.wires());
    cones[0] = {Cone()};
    for (NodeId id = 1; id < graph.size(); ++id) {
        const Node& node = graph.nodes[id];
        for (unsigned o = 0; o < node.outputs(); ++o)
            cones[Signal::of(id, o).wire()] = {{{Signal::of(id, o).wire()}, leaf_truths[0]}};
        if (!node.is_logic() || node.is_adder()) continue;
        std::vector<Cone>& found = cones[Signal::of(id).wire()];
        for (const Cone& a : cones[node.in[0].wire()])
            for (const Cone& b : cones[node.in[1].wire()])
                for (const Cone& c : cones[node.in[2].wire()]) {
                    std::set<WireId> all(a.leaves.begin(), a.leaves.end());
                    for (const Cone* cone : {&b, &c})
                        all.insert(cone->leaves.begin(), cone->leaves.end());
                    const Leaves leaves(all.begin(), all.end());
                    if (leaves.size() > 3 || found.size() == most_cones ||
                        std::ranges::count(found, leaves, &Cone::leaves) > 0)
                        continue;
                    const auto read = [&](const Cone& cone, int k) {
                        return widened(cone, leaves) ^ (node.in[k].inverted() ? 0xff : 0);
                    };
                    evaluate(node.gate, 0, read(a, 0), read(b, 1), read(c, 2),
                             found.emplace_back(Cone{leaves}).truth);
                }
    }
    return cones;
}

/// The inversions of an adder's inputs and output with which it computes a cone's function.
struct AdderForm {
    unsigned inverted_inputs;
    bool inverted;
};

std::optional<AdderForm> form_of(const Cone& cone, unsigned output) {
    const std::size_t count = cone.leaves.size();
    for (unsigned inverted = 0; count >= 2 && inverted < 1U << count; ++inverted) {
        const auto read = [&](std::size_t i) {
            return i < count ? leaf_truths[i] ^ ((inverted >> i & 1) != 0 ? 0xff : 0) : 0;
        };
        unsigned truth = 0;
        evaluate(Gate::full_adder, output, read(0), read(1), read(2), truth);
        if (const unsigned difference = (truth ^ cone.truth) & 0xff;
            difference == 0 || difference == 0xff)
            return AdderForm{inverted, difference != 0};
    }
    return std::nullopt;
}

} // namespace

Graph recover_adders(const Graph& graph, const Followed& followed) {
    const std::vector<std::vector<Cone>> cones = all_cones(graph);
    std::set<Leaves> summed;
    // The value is a mask of the inputs that are inverted on their way into the carry.
    std::map<Leaves, unsigned> carried;
    for (const std::vector<Cone>& of_wire : cones)
        for (const Cone& cone : of_wire) {
            if (form_of(cone, 0)) summed.insert(cone.leaves);
            if (const auto carry = form_of(cone, 1))
                carried.emplace(cone.leaves, carry->inverted_inputs);
        }
    const auto as_adder = [&](Builder& b, NodeId id,
                              const GraphCopy& copy) -> std::optional<Signal> {
        for (const std::size_t count : {3, 2})
            for (const Cone& cone : cones[Signal::of(id).wire()]) {
                const auto carry = carried.find(cone.leaves);
                if (cone.leaves.size() != count || carry == carried.end() ||
                    !summed.contains(cone.leaves))
                    continue;
                const auto in = [&](std::size_t i) {
                    return i < count ? copy(Signal::of(cone.leaves[i] / 2, cone.leaves[i] % 2))
                                           .inverted_if((carry->second >> i & 1) != 0)
                                     : low;
                };
                if (const auto sum = form_of(cone, 0))
                    return b.full_adder(in(0), in(1), in(2))
                        .sum.inverted_if(sum->inverted != (std::popcount(carry->second) % 2 != 0));
                if (const auto form = form_of(cone, 1);
                    form && form->inverted_inputs == carry->second)
                    return b.full_adder(in(0), in(1), in(2)).carry.inverted_if(form->inverted);
            }
        return std::nullopt;
    };
    return remove_dead_logic(graph, as_adder, followed);
}

} // namespace flmagen
