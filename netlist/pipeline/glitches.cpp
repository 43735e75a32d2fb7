#include "netlist/pipeline/glitches.hpp"

#include "netlist/graph/open_logic.hpp"

#include <algorithm>
#include <cmath>

namespace flmagen {
namespace {

/// A wire's lanes from a tick on.
struct LaneChange {
    int tick;
    std::uint64_t lanes;
};
using LaneWave = std::vector<LaneChange>;

constexpr int never = 1 << 30;

/// The rule of netlist/sim/reference.cpp, in every lane at once. `flips` is scratch: the lanes that
/// move at each tick.
LaneWave with_delay(const LaneWave& ideal, std::uint64_t start, int delay,
                    std::vector<std::uint64_t>& flips) {
    LaneWave wave;
    if (ideal.empty()) return wave;
    const int first = ideal.front().tick;
    flips.assign(ideal.back().tick - first + delay + 1, 0);
    std::uint64_t function = start;
    for (const LaneChange& change : ideal) {
        const int now = change.tick - first;
        std::uint64_t caused = std::exchange(function, change.lanes) ^ change.lanes;
        for (int due = now + 1; due < now + delay; ++due) { // not yet moved, so the pulse dies
            const std::uint64_t undone = flips[due] & caused;
            flips[due] ^= undone;
            caused ^= undone;
        }
        for (int since = 0; since < std::min(delay, now + 1); ++since) { // only just moved
            const std::uint64_t narrowed = flips[now - since] & caused;
            // A pulse that lasts no whole tick is none.
            flips[now + since] ^= narrowed;
            caused ^= narrowed;
        }
        flips[now + delay] ^= caused;
    }
    for (int tick = 0; tick < std::ssize(flips); ++tick)
        if (flips[tick] != 0) wave.push_back({first + tick, start ^= flips[tick]});
    return wave;
}

} // namespace

GlitchModel::GlitchModel(const Depth& depth, const Technology& technology, const Rows& samples)
    : depth_(depth), tick_ps_(technology.gate_delay_ps / 2),
      with_glitches_(technology.techniques.has(Technique::glitch_pricing)),
      before_(depth.graph.wires()), after_(depth.graph.wires()) {
    const Word inputs = all_bits(depth.graph.inputs);
    for (std::size_t bit = 0; bit < inputs.size(); ++bit)
        for (std::size_t lane = 0; lane < 64; ++lane) {
            before_[inputs[bit].wire()] |= std::uint64_t{samples.get(lane, bit)} << lane;
            after_[inputs[bit].wire()] |= std::uint64_t{samples.get(lane + 1, bit)} << lane;
        }
    settle(depth.graph, before_);
    settle(depth.graph, after_);
}

float GlitchModel::settled_toggles(WireId wire) const {
    return static_cast<float>(std::popcount(before_[wire] ^ after_[wire])) / 64;
}

void GlitchModel::count(const Cut& cut, const std::vector<NodeId>& nodes,
                        std::vector<float>& toggles) const {
    toggles.resize(depth_.graph.wires());
    if (nodes.empty()) return;
    if (!with_glitches_) {
        for (const NodeId id : nodes)
            for (unsigned o = 0; o < depth_.graph.nodes[id].outputs(); ++o)
                toggles[Signal::of(id, o).wire()] = settled_toggles(Signal::of(id, o).wire());
        return;
    }
    const auto ticks = [&](float delay_ps) {
        return std::max(1, static_cast<int>(std::lround(delay_ps / tick_ps_)));
    };
    const WireId first_wire = Signal::of(nodes.front()).wire();
    std::vector<LaneWave> waves(Signal::of(nodes.back() + 1).wire() - first_wire);
    std::array<LaneWave, 2> ideal;
    std::vector<std::uint64_t> flips;
    for (const NodeId id : nodes) {
        const Node& node = depth_.graph.nodes[id];
        std::array<LaneChange, 3> launched{};
        std::array<std::span<const LaneChange>, 3> rest;
        std::array<std::uint64_t, 3> in{};
        for (std::size_t k = 0; k < node.inputs().size(); ++k) {
            const WireId wire = node.in[k].wire();
            launched[k] = {ticks(depth_.spread_ps(wire)), after_[wire]};
            rest[k] = cut.holds(wire / 2) ? std::span(&launched[k], 1)
                                          : std::span(waves[wire - first_wire]);
            in[k] = before_[wire] ^ all_if(node.in[k].inverted());
        }
        for (LaneWave& wave : ideal) wave.clear();
        for (;;) {
            int tick = never;
            for (const auto& changes : rest)
                tick = std::min(tick, changes.empty() ? never : changes[0].tick);
            if (tick == never) break;
            for (std::size_t k = 0; k < 3; ++k) {
                if (rest[k].empty() || rest[k][0].tick != tick) continue;
                in[k] = rest[k][0].lanes ^ all_if(node.in[k].inverted());
                rest[k] = rest[k].subspan(1);
            }
            for (unsigned o = 0; o < node.outputs(); ++o)
                evaluate(node.gate, o, in[0], in[1], in[2],
                         ideal[o].emplace_back(LaneChange{tick, 0}).lanes);
        }
        for (unsigned o = 0; o < node.outputs(); ++o) {
            const WireId wire = Signal::of(id, o).wire();
            LaneWave& wave = waves[wire - first_wire];
            wave = with_delay(ideal[o], before_[wire],
                              ticks(depth_.gate_ps(id, o) + depth_.spread_ps(wire)), flips);
            int count = 0;
            std::uint64_t previous = before_[wire];
            for (const LaneChange& change : wave)
                count += std::popcount(change.lanes ^ std::exchange(previous, change.lanes));
            toggles[wire] = static_cast<float>(count) / 64;
        }
        for (const Signal input : node.inputs())
            if (!cut.holds(input.node()) && depth_.readers(input.wire()).back() == id)
                waves[input.wire() - first_wire] = LaneWave();
    }
}

} // namespace flmagen
