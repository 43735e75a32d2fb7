#include "netlist/sim/merge.hpp"

namespace flmagen {

/// Which input comes next and whether an output follows are both random, so the loop has no
/// branch: it always writes the next transition, and then moves the end on by 1, 0 or -1.
template <std::size_t inputs, std::size_t outputs>
void WaveMerger::merge(SimulationState& state, std::uint32_t index) {
    const Instance& instance = state.tables.netlist.instances[index];
    const CellBehavior& behavior = *state.tables.behavior[index];
    const std::size_t pins = inputs == liberty::max_inputs ? instance.inputs.size() : inputs;
    std::array<const Tick*, inputs> next{};
    std::size_t events = 0;
    for (std::size_t i = 0; i < inputs; ++i) {
        const std::span<const Tick> wave = state.waves[i < pins ? instance.inputs[i] : 0];
        next[i] = wave.data();
        events += wave.size();
    }
    std::array<Tick*, outputs> times{};
    std::array<std::uint16_t*, outputs> causes{};
    std::array<std::size_t, outputs> last{}; // entry 0 is a guard
    for (std::size_t o = 0; o < outputs; ++o) {
        if (times_[o].size() < events + 3) {
            times_[o].resize(2 * events + 3);
            outcomes_[o].resize(2 * events + 3);
        }
        times[o] = times_[o].data();
        causes[o] = outcomes_[o].data();
        const SimulationState::Pending pending =
            std::exchange(state.pending[instance.outputs[o]], {});
        times[o][1] = pending.time;
        causes[o][1] = pending.outcome;
        last[o] = pending.time != 0 ? 1 : 0;
    }

    const CellBehavior::Move* moves = behavior.moves.data();
    const float* leakage_pw = behavior.leakage_pw.data();
    const CellTables::Delays* delays = state.delays.data() + state.tables.first_outcome[index];
    Tally::Counts* counts = state.tally.outcomes.data() + state.tables.first_outcome[index];
    std::size_t cell_state = state.cell_states[index];
    Tick previous = state.begin;
    double leaked = 0;
    for (; events > 0; --events) {
        std::array<Tick, inputs> keys{};
        Tick first = ~Tick{0};
#pragma GCC unroll 12
        for (std::size_t i = 0; i < inputs; ++i)
            first = std::min(first, keys[i] = *next[i] * 16 + i);
#pragma GCC unroll 12
        for (std::size_t i = 0; i < inputs; ++i)
            next[i] += static_cast<std::size_t>(keys[i] == first);
        const Tick time = first / 16;
        leaked +=
            static_cast<float>(static_cast<std::int64_t>(time - previous)) * leakage_pw[cell_state];
        previous = time;
        const CellBehavior::Move move = moves[cell_state * pins + first % 16];
        cell_state = move.next_state;
        ++counts[move.outcome].inputs;
#pragma GCC unroll 2
        for (std::size_t o = 0; o < outputs; ++o) {
            const std::size_t flips = move.flips >> o & 1;
            const auto swallows = static_cast<std::size_t>(times[o][last[o]] >= time);
            times[o][last[o] + 1] = time + delays[move.outcome][o];
            causes[o][last[o] + 1] = move.outcome;
            last[o] += flips - 2 * (flips & swallows);
        }
    }
    state.tally.leakage_pw_ticks[index] +=
        leaked + static_cast<double>(state.end - previous) * leakage_pw[cell_state];
    state.cell_states[index] = static_cast<std::uint16_t>(cell_state);

    for (std::size_t o = 0; o < outputs; ++o) {
        std::size_t count = last[o];
        if (times[o][count] >= state.end) {
            state.pending[instance.outputs[o]] = {times[o][count], causes[o][count]};
            --count;
        }
        for (std::size_t i = 1; i <= count; ++i) ++counts[causes[o][i]].outputs[o];
        state.record(instance.outputs[o], {times[o] + 1, count});
    }
}

void WaveMerger::run(SimulationState& state, std::uint32_t instance) {
    const liberty::Cell& cell = *state.tables.netlist.instances[instance].cell;
    constexpr std::size_t any = liberty::max_inputs;
    switch (10 * cell.outputs.size() + std::min<std::size_t>(cell.inputs.size(), 9)) {
    case 11: return merge<1, 1>(state, instance);
    case 12: return merge<2, 1>(state, instance);
    case 13: return merge<3, 1>(state, instance);
    case 14: return merge<4, 1>(state, instance);
    case 15: return merge<5, 1>(state, instance);
    case 22: return merge<2, 2>(state, instance);
    case 23: return merge<3, 2>(state, instance);
    default: break;
    }
    if (cell.outputs.empty()) return merge<any, 0>(state, instance);
    cell.outputs.size() == 1 ? merge<any, 1>(state, instance) : merge<any, 2>(state, instance);
}

} // namespace flmagen
