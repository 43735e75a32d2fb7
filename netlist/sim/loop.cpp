#include "netlist/sim/loop.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "netlist/mapped/loops.hpp"

#include <bit>

namespace flmagen {

namespace {

/// The most transitions that may follow one from outside before the loop is taken to oscillate. No
/// loop that settles makes this many.
std::size_t allowance(std::size_t cells) { return (1 << 16) + 1024 * cells; }

} // namespace

Loop::Loop(const CellTables& tables, const std::vector<std::uint32_t>& instances)
    : cells_(tables.netlist, instances), forecast_(tables, cells_), outside_(cells_.entering),
      times_(cells_.nets.size()), toggled_(cells_.members.size()) {}

void Loop::run(SimulationState& state, WaveMerger& merger) {
    if (!forecast_.run(cells_, state, merger)) run_events(state);
}

void Loop::run_events(SimulationState& state) {
    for (const Member& member : cells_.members)
        state.tally.instances[member.instance].leakage_pw_ticks +=
            static_cast<double>(state.end - state.begin) *
            state.tables.behavior[member.instance]->leakage_pw[state.cell_states[member.instance]];
    for (std::uint32_t place = 0; place < cells_.nets.size(); ++place) {
        const Net& net = cells_.nets[place];
        times_[place].clear();
        if (!net.driver) outside_[place] = state.waves[net.id].data();
        schedule(state, net.driver ? state.pending[net.id].time : *outside_[place], place);
    }
    steps_left_ = allowance(cells_.members.size());
    while (!queue_.empty()) {
        const Tick time = queue_.top().first;
        while (!queue_.empty() && queue_.top().first == time) {
            const std::uint32_t place = queue_.top().second;
            queue_.pop();
            commit(state, place, time);
        }
        while (!reached_.empty()) {
            const std::uint32_t member = reached_.top();
            reached_.pop();
            take_pins(state, member, time);
        }
    }
    for (std::uint32_t place = cells_.entering; place < cells_.nets.size(); ++place)
        state.record(cells_.nets[place].id, times_[place]);
}

void Loop::schedule(const SimulationState& state, Tick time, std::uint32_t net) {
    if (time != 0 && time < state.end) queue_.emplace(time, net);
}

/// Makes a net's transition happen, unless it has been cancelled since it was queued.
void Loop::commit(SimulationState& state, std::uint32_t place, Tick time) {
    const Net& net = cells_.nets[place];
    if (net.driver) {
        std::vector<Tick>& times = times_[place];
        SimulationState::Pending& pending = state.pending[net.id];
        if (pending.time != time) return;
        pending.time = 0;
        state.tally.instances[net.driver->instance].internal_quanta +=
            static_cast<double>(pending.energy);
        if (!times.empty() && times.back() == time)
            times.pop_back();
        else
            times.push_back(time);
        const Netlist& netlist = state.tables.netlist;
        if (--steps_left_ == 0) {
            if (feedback_) throw Oscillation(netlist, *feedback_);
            netlist.locate(netlist.instances[cells_.members[0].instance].line)
                .refuse("the net {} oscillates, in a loop through a register's clock",
                        quote(netlist.net_names[net.id]));
        }
    } else {
        steps_left_ = allowance(cells_.members.size());
        feedback_.reset();
        schedule(state, *++outside_[place], place);
    }
    for (const PinRef reader : net.readers) {
        std::uint32_t& toggled = toggled_[reader.instance];
        if (toggled == 0) reached_.push(reader.instance);
        toggled ^= 1U << reader.pin;
    }
}

void Loop::take_pins(SimulationState& state, std::uint32_t place, Tick time) {
    const Member& member = cells_.members[place];
    for (std::uint32_t pins = std::exchange(toggled_[place], 0); pins != 0; pins &= pins - 1)
        toggle(state, member, std::countr_zero(pins), time);
    if (cells_.nets[member.first_net].drivers.size() > 1) share_bus(state, member, time);

    for (std::uint32_t o = 0; o < member.outputs; ++o) commit(state, member.first_net + o, time);
}

void Loop::toggle(SimulationState& state, const Member& member, int pin, Tick time) {
    std::uint16_t& cell_state = state.cell_states[member.instance];
    const CellBehavior::Move move =
        state.tables.behavior[member.instance]->moves[cell_state * member.inputs + pin];
    const std::uint32_t outcome = state.tables.first_outcome[member.instance] + move.outcome;
    constexpr std::uint64_t work_of_event = 4; // with its share of the queues
    state.work += work_of_event;
    cell_state = move.next_state;
    state.tally.instances[member.instance].leakage_pw_ticks +=
        static_cast<double>(state.end - time) * move.more_leakage_pw;
    state.tally.instances[member.instance].charge_input(state.tables.prices[outcome]);
    if (member.may_feed_back >> pin & 1 && (move.flips[0] | move.flips[1]) != 0)
        feedback_ = {member.instance, static_cast<std::uint32_t>(pin)};
    for (std::uint32_t o = 0; o < liberty::max_outputs; ++o)
        if (move.flips[o] != 0) move_output(state, member.first_net + o, outcome, o, time);
}

inline void Loop::move_output(SimulationState& state, std::uint32_t place, std::uint32_t outcome,
                              std::uint32_t output, Tick time) {
    const Net& net = cells_.nets[place];
    const std::vector<Tick>& times = times_[place];
    SimulationState::Pending& pending = state.pending[net.id];
    const std::int64_t last =
        times.empty() ? state.last_moved[net.id] : static_cast<std::int64_t>(times.back());
    pending = {pending.time != 0
                   ? 0
                   : static_cast<Tick>(narrowed_time(time, state.delays[outcome][output], last)),
               state.tables.prices[outcome].output[output]};
    if (pending.time != time) schedule(state, pending.time, place);
}

/// Resolves a three-state bus. Under contention, the last driver to change wins. When that one is
/// disabled, another enabled driver takes over.
void Loop::share_bus(SimulationState& state, const Member& member, Tick time) {
    Net& net = cells_.nets[member.first_net];
    const auto driven = [&](std::uint32_t index) {
        return state.tables.behavior[index]->driven[state.cell_states[index]];
    };
    bool level = state.cell_states[member.instance] >> member.inputs != 0;
    const auto on = driven(member.instance)
                        ? std::ranges::find(net.drivers, member.instance)
                        : std::ranges::find_if(net.drivers, [&](std::uint32_t index) {
                              return driven(index).has_value();
                          });
    if (on != net.drivers.end()) {
        net.driver = PinRef{*on, 0};
        if (driven(*on) != level) {
            level = !level;
            move_output(state, member.first_net,
                        state.tables.first_outcome[*on] +
                            state.tables.behavior[*on]->outcome_of_edge[level ? 1 : 0],
                        0, time);
        }
    }
    for (const std::uint32_t index : net.drivers) state.hold_level(index, level);
}

} // namespace flmagen
