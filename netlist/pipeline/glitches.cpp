#include "netlist/pipeline/glitches.hpp"

#include "netlist/graph/open_logic.hpp"
#include "netlist/sim/simd.hpp"

#include <algorithm>
#include <cmath>

namespace flmagen {
namespace {

/// A wire's values in all 64 lanes, from one tick until its next change.
struct LaneChange {
    int tick;
    std::uint64_t lanes;
};
using LaneWave = std::vector<LaneChange>; ///< A wire's waveform ends with `no_change`.

constexpr int never = 1 << 30;
constexpr LaneChange no_change{never, 0};

/// Delays a gate's zero-delay output, `ideal`, by the pulse rule of netlist/sim/reference.cpp, in
/// every lane at once. `scratch` holds the lanes that toggle at each tick. Sets the output's
/// waveform, and returns its number of transitions over all lanes.
FLMAGEN_SIMD_CLONES int apply_delay(std::span<const LaneChange> ideal, std::uint64_t start,
                                    int delay, std::vector<std::uint64_t>& scratch,
                                    LaneWave& wave) {
    if (ideal.empty()) {
        wave = {no_change};
        return 0;
    }
    const int first = ideal.front().tick;
    const int ticks = ideal.back().tick - first + delay + 1;
    scratch.assign(ticks + delay, 0);
    std::uint64_t* flips = scratch.data() + delay; // with room to look back from the first tick
    std::uint64_t function = start;
    for (const LaneChange& change : ideal) {
        std::uint64_t* now = flips + (change.tick - first);
        std::uint64_t caused = std::exchange(function, change.lanes) ^ change.lanes;
        if (caused == 0) continue;
        std::uint64_t due = 0;
        for (int ahead = 1; ahead < delay; ++ahead) { // a pending transition is cancelled
            due |= now[ahead];
            now[ahead] &= ~caused;
        }
        caused &= ~due;
        for (int since = 0; since < delay; ++since) { // a recent transition narrows the pulse
            const std::uint64_t narrowed = now[-since] & caused;
            now[since] ^= narrowed; // a pulse shorter than a tick disappears
            caused ^= narrowed;
        }
        now[delay] ^= caused;
    }
    std::size_t end = 0;
    wave.resize(ticks + 1);
    int count = 0;
    for (int tick = 0; tick < ticks; ++tick) {
        wave[end] = {first + tick, start ^= flips[tick]};
        end += flips[tick] != 0 ? 1 : 0;
        count += std::popcount(flips[tick]);
    }
    wave[end] = no_change;
    wave.resize(end + 1);
    return count;
}

/// A cursor in the waveform of one input of a gate.
struct LaneInput {
    const LaneChange* next = &no_change;
    std::uint64_t lanes = 0;
    std::uint64_t inversion = 0;
};

/// Computes a gate's zero-delay outputs at each tick at which an input changes. Returns the number
/// of such ticks.
template <Gate gate>
std::size_t follow_lanes(std::array<LaneInput, 3> in, std::array<LaneWave, 2>& ideal) {
    for (std::size_t count = 0;; ++count) {
        const int tick = std::min({in[0].next->tick, in[1].next->tick, in[2].next->tick});
        if (tick == never) return count;
#pragma GCC unroll 3
        for (LaneInput& input : in) { // branchless, as changes are unpredictable
            const bool changes = input.next->tick == tick;
            input.lanes ^= (input.lanes ^ input.next->lanes ^ input.inversion) & all_if(changes);
            input.next += changes ? 1 : 0;
        }
        for (const unsigned o : {0U, 1U}) {
            ideal[o][count].tick = tick;
            evaluate(gate, o, in[0].lanes, in[1].lanes, in[2].lanes, ideal[o][count].lanes);
        }
    }
}

std::size_t follow_lanes(Gate gate, const std::array<LaneInput, 3>& in,
                         std::array<LaneWave, 2>& ideal) {
    switch (gate) {
    case Gate::both: return follow_lanes<Gate::both>(in, ideal);
    case Gate::differ: return follow_lanes<Gate::differ>(in, ideal);
    case Gate::mux: return follow_lanes<Gate::mux>(in, ideal);
    case Gate::half_adder: return follow_lanes<Gate::half_adder>(in, ideal);
    case Gate::full_adder: return follow_lanes<Gate::full_adder>(in, ideal);
    default: return follow_lanes<Gate::majority>(in, ideal);
    }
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
    std::vector<LaneWave> spare; // waveforms that are no longer read, kept to reuse their memory
    std::array<LaneWave, 2> ideal;
    std::vector<std::uint64_t> flips;
    for (const NodeId id : nodes) {
        const Node& node = depth_.graph.nodes[id];
        std::array<std::array<LaneChange, 2>, 3> launched{};
        std::array<LaneInput, 3> in;
        std::size_t most = 0;
        for (std::size_t k = 0; k < node.inputs().size(); ++k) {
            const WireId wire = node.in[k].wire();
            if (cut.holds(wire / 2))
                launched[k] = {LaneChange{ticks(depth_.spread_ps(wire)), after_[wire]}, no_change};
            const std::span<const LaneChange> wave = cut.holds(wire / 2)
                                                         ? std::span<const LaneChange>(launched[k])
                                                         : waves[wire - first_wire];
            const std::uint64_t inversion = all_if(node.in[k].inverted());
            in[k] = {wave.data(), before_[wire] ^ inversion, inversion};
            most += wave.size();
        }
        for (LaneWave& wave : ideal) wave.resize(std::max(wave.size(), most));
        const std::size_t changes = follow_lanes(node.gate, in, ideal);
        for (const Signal input : node.inputs())
            if (!cut.holds(input.node()) && depth_.readers(input.wire()).back() == id)
                spare.push_back(std::exchange(waves[input.wire() - first_wire], {}));
        for (unsigned o = 0; o < node.outputs(); ++o) {
            const WireId wire = Signal::of(id, o).wire();
            LaneWave& wave = waves[wire - first_wire];
            if (!spare.empty()) {
                wave = std::move(spare.back());
                spare.pop_back();
            }
            const int delay = ticks(depth_.gate_ps(id, o) + depth_.spread_ps(wire));
            const int count =
                apply_delay(std::span(ideal[o]).first(changes), before_[wire], delay, flips, wave);
            toggles[wire] = static_cast<float>(count) / 64;
        }
    }
}

} // namespace flmagen
