// If the clock is met, a flip-flop captures the zero-delay value of its logic. So a cheap
// zero-delay pass predicts the flip-flops' waves. With those given, the logic has no feedback, and
// WaveMerger can simulate it with its delays and glitches. The flip-flops are simulated last, on
// the data that really reached them. If their waves are the predicted ones, then by induction over
// time every wave equals what the event queue would give. If not, as after a late path or a reset,
// the window is rolled back.
#include "netlist/sim/forecast.hpp"

#include <bit>
#include <utility>

namespace flmagen {
namespace {

/// Exponential backoff: each wrong prediction in a row doubles the pause, up to this many windows,
/// so that an unpredictable loop wastes little time. Lower resumes predicting sooner after a long
/// reset.
constexpr std::size_t longest_pause = 32;

/// WaveMerger visits every cell, idle or not, so a window with fewer clock edges than this goes
/// through the event queue. Predicting one cycle at a time makes a register file take about 50 %
/// longer.
constexpr std::size_t least_clock_edges = 8;

/// A copy of all the state that simulating a loop changes, except its waves, for rolling back.
class LoopBackup {
public:
    LoopBackup(const LoopCells& loop, const SimulationState& state) {
        cells_.reserve(loop.members.size());
        for (const LoopCells::Member& member : loop.members)
            cells_.push_back({member.instance, state.cell_states[member.instance],
                              state.tally.instances[member.instance]});
        nets_.reserve(loop.nets.size());
        for (const LoopCells::Net& net : std::span(loop.nets).subspan(loop.entering))
            nets_.push_back({net.id, state.levels[net.id], state.pending[net.id],
                             state.last_moved[net.id], state.tally.toggles[net.id],
                             state.tally.high[net.id], state.tally.missed_swing[net.id]});
    }

    void restore(SimulationState& state) const {
        for (const OfCell& cell : cells_) {
            state.cell_states[cell.instance] = cell.state;
            state.tally.instances[cell.instance] = cell.tally;
        }
        for (const OfNet& net : nets_) {
            state.levels[net.id] = net.level;
            state.pending[net.id] = net.pending;
            state.last_moved[net.id] = net.last_moved;
            state.tally.toggles[net.id] = net.toggles;
            state.tally.high[net.id] = net.high;
            state.tally.missed_swing[net.id] = net.missed_swing;
        }
    }

private:
    struct OfCell {
        std::uint32_t instance;
        std::uint16_t state;
        Tally::OfInstance tally;
    };
    struct OfNet {
        NetId id;
        std::uint8_t level;
        SimulationState::Pending pending;
        std::int64_t last_moved;
        std::uint64_t toggles;
        Tick high;
        Tick missed_swing;
    };

    std::vector<OfCell> cells_;
    std::vector<OfNet> nets_;
};

/// A loop can be predicted if it has only plain logic and flip-flops, and none of them drives a
/// clock.
bool can_be_foreseen(const CellTables& tables, const LoopCells& loop) {
    return std::ranges::all_of(loop.members, [&](const LoopCells::Member& member) {
        const Instance& instance = tables.netlist.instances[member.instance];
        const liberty::Cell::Kind kind = instance.cell->kind;
        return (kind == liberty::Cell::Kind::flip_flop ||
                kind == liberty::Cell::Kind::combinational) &&
               !instance.cell->has_three_state() && instance.loop_pins == 0 &&
               std::ranges::none_of(instance.outputs,
                                    [&](NetId net) { return tables.wiring.carries_clock[net]; });
    });
}

} // namespace

LoopForecast::LoopForecast(const CellTables& tables, const LoopCells& loop) {
    if (!can_be_foreseen(tables, loop)) return;
    const auto cell_of = [&](std::uint32_t member) -> const liberty::Cell& {
        return *tables.netlist.instances[loop.members[member].instance].cell;
    };
    for (std::uint32_t member = 0; member < loop.members.size(); ++member) {
        flip_flops_ += cell_of(member).stores() ? 1 : 0;
        functions_.push_back(tables.behavior[loop.members[member].instance]->outputs.data());
    }
    for (std::uint32_t net = 0; net < loop.entering; ++net)
        for (const bool level : {false, true}) {
            Trigger trigger{net, level, {}};
            for (const PinRef reader : loop.nets[net].readers)
                if (const liberty::Cell& cell = cell_of(reader.instance);
                    cell.stores() && cell.is_clock_pin(reader.pin) &&
                    cell.clock(level ? 1U << reader.pin : 0))
                    trigger.clock_pins.push_back(reader);
            if (!trigger.clock_pins.empty()) triggers_.push_back(std::move(trigger));
        }
    states_.resize(loop.members.size());
    stale_.resize((loop.members.size() + 63) / 64);
    levels_.resize(loop.nets.size());
    outside_.resize(loop.entering);
    stored_.resize(loop.nets.size());
}

bool LoopForecast::run(const LoopCells& loop, SimulationState& state, WaveMerger& merger) {
    const auto runs_long = [&](const Trigger& trigger) {
        return state.waves[loop.nets[trigger.net].id].size() >= least_clock_edges;
    };
    if (std::ranges::none_of(triggers_, runs_long)) return false;
    if (pause_left_ > 0) {
        --pause_left_;
        return false;
    }
    foresee(loop, state);
    const LoopBackup backup(loop, state);
    if (confirm(loop, state, merger)) {
        pause_ = 0;
        ++hits_;
        return true;
    }
    backup.restore(state);
    pause_left_ = std::exchange(pause_, std::clamp<std::size_t>(2 * pause_, 1, longest_pause));
    return false;
}

/// Loads the state at the start of the window. Pending transitions count as having happened.
void LoopForecast::start(const LoopCells& loop, const SimulationState& state) {
    for (std::size_t member = 0; member < loop.members.size(); ++member)
        states_[member] = state.cell_states[loop.members[member].instance];
    for (std::uint32_t net = 0; net < loop.nets.size(); ++net) {
        const NetId id = loop.nets[net].id;
        levels_[net] = state.levels[id];
        stored_[net].clear();
        if (net < loop.entering) {
            outside_[net] = state.waves[id].data();
            levels_[net] ^= state.waves[id].size() % 2;
        } else if (const Tick due = state.pending[id].time; due != 0) {
            stored_[net].push_back(due);
            flip(loop, net);
        }
    }
}

inline void LoopForecast::flip(const LoopCells& loop, std::uint32_t net) {
    levels_[net] ^= 1;
    for (const PinRef reader : loop.nets[net].readers) {
        states_[reader.instance] ^= 1U << reader.pin;
        stale_[reader.instance / 64] |= std::uint64_t{1} << reader.instance % 64;
    }
}

/// Settles the logic at zero delay on the inputs just before `time`. One pass is enough, since the
/// members are the flip-flops and then the logic in topological order.
void LoopForecast::settle_before(const LoopCells& loop, Tick time) {
    for (std::uint32_t net = 0; net < loop.entering; ++net) {
        const Tick* first = outside_[net];
        while (*outside_[net] < time) ++outside_[net];
        if ((outside_[net] - first) % 2 != 0) flip(loop, net);
    }
    for (std::size_t word = 0; word < stale_.size(); ++word)
        while (stale_[word] != 0) {
            const std::size_t place = 64 * word + std::countr_zero(stale_[word]);
            stale_[word] &= stale_[word] - 1;
            const LoopCells::Member& member = loop.members[place];
            const unsigned values = functions_[place][states_[place]];
            for (std::uint32_t o = 0; o < member.outputs; ++o)
                if ((values >> o & 1) != levels_[member.first_net + o])
                    flip(loop, member.first_net + o);
        }
}

/// Only the stored bit changes here, so the other flip-flops still see the old outputs.
void LoopForecast::clock(const LoopCells& loop, const SimulationState& state, PinRef pin,
                         Tick time) {
    const LoopCells::Member& member = loop.members[pin.instance];
    const CellBehavior::Move& move = state.tables.behavior[member.instance]
                                         ->moves[states_[pin.instance] * member.inputs + pin.pin];
    states_[pin.instance] = move.next_state ^ 1U << pin.pin;
    const CellTables::Delays& delays =
        state.delays[state.tables.first_outcome[member.instance] + move.outcome];
    for (std::uint32_t o = 0; o < member.outputs; ++o) {
        if (move.flips[o] == 0) continue;
        std::vector<Tick>& times = stored_[member.first_net + o];
        const std::int64_t last = times.empty()
                                      ? state.last_moved[loop.nets[member.first_net + o].id]
                                      : static_cast<std::int64_t>(times.back());
        times.push_back(narrowed_time(static_cast<std::int64_t>(time), delays[o], last));
        stale_[pin.instance / 64] |= std::uint64_t{1} << pin.instance % 64;
    }
}

void LoopForecast::foresee(const LoopCells& loop, const SimulationState& state) {
    start(loop, state);
    std::vector<std::pair<Tick, const Trigger*>> edges;
    for (const Trigger& trigger : triggers_) {
        const std::span<const Tick> wave = state.waves[loop.nets[trigger.net].id];
        for (std::size_t i = (levels_[trigger.net] != 0) == trigger.level ? 1 : 0; i < wave.size();
             i += 2)
            edges.emplace_back(wave[i], &trigger);
    }
    std::ranges::sort(edges);
    Tick settled = 0;
    for (const auto& [time, trigger] : edges) {
        if (std::exchange(settled, time) != time) settle_before(loop, time);
        for (const PinRef pin : trigger->clock_pins) clock(loop, state, pin, time);
    }
    // A clock that is too fast could leave a wave out of order, which the merger cannot take.
    for (std::vector<Tick>& times : stored_) {
        times.erase(std::adjacent_find(times.begin(), times.end(), std::greater_equal()),
                    times.end());
        std::erase_if(times, [&](Tick time) { return time < state.begin || time >= state.end; });
    }
}

bool LoopForecast::confirm(const LoopCells& loop, SimulationState& state,
                           WaveMerger& merger) const {
    const std::span members(loop.members);
    for (const LoopCells::Member& member : members.first(flip_flops_))
        for (std::uint32_t net = member.first_net; net < member.first_net + member.outputs; ++net)
            state.waves.assign(loop.nets[net].id, stored_[net]);
    for (const LoopCells::Member& member : members.subspan(flip_flops_))
        merger.run(state, member.instance);
    for (const LoopCells::Member& member : members.first(flip_flops_)) {
        merger.run(state, member.instance);
        for (std::uint32_t net = member.first_net; net < member.first_net + member.outputs; ++net)
            if (!std::ranges::equal(state.waves[loop.nets[net].id], stored_[net])) return false;
    }
    return true;
}

} // namespace flmagen
