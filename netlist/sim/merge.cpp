#include "netlist/sim/merge.hpp"

namespace flmagen {

/// Which input comes next and whether an output follows are both random, so the loop has no
/// branch: it always writes the next transition, and then moves the end on by 1, 0 or -1. The sums
/// stay in registers, since a store to an address that is known late holds up the loads behind it.
template <std::size_t inputs, std::size_t outputs>
void WaveMerger::merge(SimulationState& state, std::uint32_t index) {
    const Instance& instance = state.tables.netlist.instances[index];
    const CellBehavior& behavior = *state.tables.behavior[index];
    const std::size_t pins = inputs == liberty::max_inputs ? instance.inputs.size() : inputs;
    std::size_t events = 0;
    for (std::size_t i = 0; i < pins; ++i) events += state.waves[instance.inputs[i]].size();
    if (outputs > 1 && second_output_.size() < events + 2) second_output_.resize(2 * events + 2);
    state.waves.make_room(events + 3);

    std::array<const Tick*, inputs> next{};
    for (std::size_t i = 0; i < inputs; ++i)
        next[i] = state.waves[i < pins ? instance.inputs[i] : 0].data();
    std::array<Tick*, outputs> end{};
    std::array<Tick, outputs> due{}; // the last transition's time, or 0 once it has been swallowed
    std::array<Tick, outputs>
        due_energy{}; // unsigned like the masks; the sums wrap and come out right
    Tick internal = 0;
    Tick clock = 0;
    for (std::size_t o = 0; o < outputs; ++o) {
        const SimulationState::Pending pending =
            std::exchange(state.pending[instance.outputs[o]], {});
        end[o] = o == 0 ? state.waves.room() : second_output_.data();
        *end[o] = due[o] = pending.time;
        end[o] += pending.time != 0 ? 1 : 0;
        internal += due_energy[o] = pending.time != 0 ? pending.energy : 0;
    }

    const CellBehavior::Move* moves = behavior.moves.data();
    const CellTables::Delays* delays = state.delays.data() + state.tables.first_outcome[index];
    const PricedOutcome* prices = state.tables.prices.data() + state.tables.first_outcome[index];
    std::size_t cell_state = state.cell_states[index];
    const Tick window_end = state.end;
    double leaked = static_cast<double>(window_end - state.begin) * behavior.leakage_pw[cell_state];
    for (std::size_t left = events; left > 0; --left) {
        Tick time = *next[0];
        std::size_t pin = 0;
#pragma GCC unroll 12
        for (std::size_t i = 1; i < inputs; ++i) {
            // Times are below 2^63, so the difference's sign is a mask that no compiler makes a
            // branch of.
            const Tick difference = *next[i] - time;
            const auto earlier = static_cast<Tick>(static_cast<std::int64_t>(difference) >> 63);
            time += difference & earlier;
            pin ^= (pin ^ i) & earlier;
        }
#pragma GCC unroll 12
        for (std::size_t i = 0; i < inputs; ++i)
            next[i] += inputs == 2 ? pin ^ (1 - i) : static_cast<std::size_t>(pin == i);
        const CellBehavior::Move& move = moves[cell_state * pins + pin];
        const std::size_t outcome = move.outcome;
        cell_state = move.next_state;
        leaked += static_cast<double>(static_cast<std::int64_t>(window_end - time)) *
                  move.more_leakage_pw;
        internal += prices[outcome].own;
        if constexpr (outputs != 2 || inputs > 3) // adders have no clock
            clock += prices[outcome].clock;
#pragma GCC unroll 2
        for (std::size_t o = 0; o < outputs; ++o) {
            const auto flips = static_cast<Tick>(std::int64_t{move.flips[o]});
            const Tick passes = static_cast<Tick>(static_cast<std::int64_t>(due[o] - time) >> 63);
            const Tick moved = time + delays[outcome][o];
            const Tick energy = prices[outcome].output[o];
            *end[o] = moved;
            internal += ((energy & passes) - (due_energy[o] & ~passes)) & flips;
            due_energy[o] ^= (due_energy[o] ^ energy) & flips;
            end[o] -= static_cast<std::int64_t>((2 * passes + 1) & flips);
            due[o] ^= (due[o] ^ (moved & passes)) & flips;
        }
    }
    state.cell_states[index] = static_cast<std::uint16_t>(cell_state);
    for (std::size_t o = 0; o < outputs; ++o) {
        if (due[o] >= window_end) {
            state.pending[instance.outputs[o]] = {due[o], static_cast<Quanta>(due_energy[o])};
            internal -= due_energy[o];
            --end[o];
        }
        if (o == 0)
            state.record_from_room(instance.outputs[o], end[o] - state.waves.room());
        else
            state.record(instance.outputs[o], {second_output_.data(), end[o]});
    }
    Tally::OfInstance& tally = state.tally.instances[index];
    tally.internal_quanta += static_cast<double>(static_cast<Quanta>(internal));
    tally.clock_quanta += static_cast<double>(static_cast<Quanta>(clock));
    tally.leakage_pw_ticks += leaked;
}

void WaveMerger::run(SimulationState& state, std::uint32_t instance) {
    const liberty::Cell& cell = *state.tables.netlist.instances[instance].cell;
    constexpr std::size_t any = liberty::max_inputs;
    if (cell.stores() && cell.outputs.size() == 2) return merge<any, 2>(state, instance);
    switch (10 * cell.outputs.size() + std::min<std::size_t>(cell.inputs.size(), 9)) {
    case 11: return merge<1, 1>(state, instance);
    case 12: return merge<2, 1>(state, instance);
    case 13: return merge<3, 1>(state, instance);
    case 14: return merge<4, 1>(state, instance);
    case 15: return merge<5, 1>(state, instance);
    case 16: return merge<6, 1>(state, instance);
    case 22: return merge<2, 2>(state, instance);
    case 23: return merge<3, 2>(state, instance);
    default: break;
    }
    if (cell.outputs.empty()) return merge<any, 0>(state, instance);
    cell.outputs.size() == 1 ? merge<any, 1>(state, instance) : merge<any, 2>(state, instance);
}

} // namespace flmagen
