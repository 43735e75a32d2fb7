#include "netlist/sim/merge.hpp"

namespace flmagen {
namespace {

/// Packs the state table of a cell with two inputs and a stored bit into one word per pin, with a
/// byte for each state. The next state then takes a shift, where a table load would stall every
/// event.
std::array<std::uint64_t, 2> packed_next_states(const CellBehavior& behavior) {
    std::array<std::uint64_t, 2> words{};
    for (std::size_t i = 0; i < behavior.moves.size(); ++i)
        words[i % 2] |= std::uint64_t{behavior.moves[i].next_state} << (i / 2 * 8);
    return words;
}

} // namespace

template <std::size_t inputs, std::size_t outputs, bool stores>
WaveMerger::Causes WaveMerger::follow_inputs(SimulationState& state, std::uint32_t index) {
    const std::vector<NetId>& nets = state.tables.netlist.instances[index].inputs;
    const std::size_t pins = inputs > 0 ? inputs : nets.size();
    // A single input's times are sorted already, and need no pin number.
    const std::span<const Event> events =
        inputs == 1 ? state.waves[nets[0]] : sorter_.sort(state.waves, nets);
    for (std::vector<Cause>& causes : causes_)
        if (causes.size() <= events.size()) causes.resize(2 * events.size() + 1);

    const CellBehavior& behavior = *state.tables.behavior[index];
    const CellBehavior::Move* moves = behavior.moves.data();
    const PricedOutcome* prices = state.tables.prices.data() + state.tables.first_outcome[index];
    std::array<Cause*, liberty::max_outputs> end = {causes_[0].data(), causes_[1].data()};
    std::size_t cell_state = state.cell_states[index];
    const Tick window_end = state.end;
    constexpr bool packed = stores && inputs == 2;
    const auto next_states = packed ? packed_next_states(behavior) : std::array<std::uint64_t, 2>{};
    Quanta own = 0;
    Quanta clock = 0;
    double leaked = static_cast<double>(window_end - state.begin) * behavior.leakage_pw[cell_state];
    for (const Event event : events) {
        const Tick time = inputs == 1 ? event : time_of(event);
        const std::size_t pin = inputs == 1 ? 0 : pin_of(event);
        const CellBehavior::Move& move = moves[cell_state * pins + pin];
        cell_state = packed   ? next_states[pin] >> (cell_state * 8) & 0xff
                     : stores ? move.next_state
                              : cell_state ^ (inputs == 2 ? pin + 1 : 1U << pin);
        leaked += static_cast<double>(static_cast<std::int64_t>(window_end - time)) *
                  move.more_leakage_pw;
        const std::size_t outcome = move.outcome;
        own += prices[outcome].own;
        if constexpr (stores) clock += prices[outcome].clock;
#pragma GCC unroll 2
        for (std::size_t o = 0; o < outputs; ++o) {
            *end[o] = {time, outcome};
            end[o] -= move.flips[o];
        }
    }
    state.cell_states[index] = static_cast<std::uint16_t>(cell_state);
    Tally::OfInstance& tally = state.tally.instances[index];
    tally.internal_quanta += static_cast<double>(own);
    tally.clock_quanta += static_cast<double>(clock);
    tally.leakage_pw_ticks += leaked;
    return {{{causes_[0].data(), end[0]}, {causes_[1].data(), end[1]}}};
}

template <std::size_t output, bool instant>
void WaveMerger::move_output(SimulationState& state, std::uint32_t index, NetId net,
                             std::span<const Cause> causes) {
    const CellTables::Delays* delays = state.delays.data() + state.tables.first_outcome[index];
    const PricedOutcome* prices = state.tables.prices.data() + state.tables.first_outcome[index];
    state.waves.make_room(causes.size() + 3);
    Tick* next = state.waves.room();
    // The output's transitions form a stack. If the top one has already happened, a cause pushes
    // another. Otherwise the cause cancels the top one, whose energy is then not spent. The choice
    // is unpredictable, so `happened` is a mask and the loop is branchless. A pop is always
    // followed by a push, so only the top two times need to be kept.
    const SimulationState::Pending carried = std::exchange(state.pending[net], {});
    std::int64_t below = state.last_moved[net];
    std::int64_t top = carried.time != 0 ? static_cast<std::int64_t>(carried.time) : below;
    Quanta due_energy = carried.time != 0 ? carried.energy : 0;
    *next = carried.time;
    next += carried.time != 0 ? 1 : 0;
    Quanta energy = 0;
    for (const auto [time, outcome] : causes) {
        const auto now = static_cast<std::int64_t>(time);
        const std::int64_t happened = (instant ? top - now : ~(now - top)) >> 63;
        const std::int64_t moved = narrowed_time(now, delays[outcome][output], top);
        energy += due_energy & happened;
        due_energy = prices[outcome].output[output] & happened;
        *next = moved;
        const std::ptrdiff_t one_more_or_less = ~(happened + happened);
        next += one_more_or_less;
        const std::int64_t popped = std::exchange(below, top);
        top = __builtin_expect_with_probability(happened != 0, 1, 0.5) ? moved : popped;
    }
    if (top >= static_cast<std::int64_t>(state.end)) {
        state.pending[net] = {static_cast<Tick>(top), std::exchange(due_energy, 0)};
        --next;
    }
    state.tally.instances[index].internal_quanta += static_cast<double>(energy + due_energy);
    state.record_from_room(net, next - state.waves.room());
}

void WaveMerger::run(SimulationState& state, std::uint32_t index) {
    const Instance& instance = state.tables.netlist.instances[index];
    // The cell's tables come into the cache during the sort.
    const std::size_t first = state.tables.first_outcome[index];
    const std::size_t end = first + state.tables.behavior[index]->outcomes.size();
    for (std::size_t outcome = first; outcome < end; outcome += 2) {
        __builtin_prefetch(&state.tables.prices[outcome]);
        __builtin_prefetch(&state.delays[outcome]);
    }
    const Causes causes = [&] {
        const std::size_t inputs = instance.inputs.size();
        const bool two_outputs = instance.outputs.size() == 2;
        if (instance.is_clocked() || !state.tables.behavior[index]->driven.empty())
            return inputs == 2 && !two_outputs ? follow_inputs<2, 1, true>(state, index)
                                               : follow_inputs<0, 2, true>(state, index);
        if (two_outputs)
            return inputs == 2   ? follow_inputs<2, 2, false>(state, index)
                   : inputs == 3 ? follow_inputs<3, 2, false>(state, index)
                                 : follow_inputs<0, 2, false>(state, index);
        return inputs == 1   ? follow_inputs<1, 1, false>(state, index)
               : inputs == 2 ? follow_inputs<2, 1, false>(state, index)
               : inputs == 3 ? follow_inputs<3, 1, false>(state, index)
               : inputs == 4 ? follow_inputs<4, 1, false>(state, index)
                             : follow_inputs<0, 1, false>(state, index);
    }();
    // With the output's index and `instant` fixed at compile time, the loop over the causes fits in
    // the processor's registers.
    constexpr std::array movers = {std::array{&move_output<0, false>, &move_output<0, true>},
                                   std::array{&move_output<1, false>, &move_output<1, true>}};
    for (std::size_t o = 0; o < instance.outputs.size(); ++o) {
        const NetId net = instance.outputs[o];
        movers[o][state.is_instant(net) ? 1 : 0](state, index, net, causes[o]);
    }
}

} // namespace flmagen
