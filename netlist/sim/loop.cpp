#include "netlist/sim/loop.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

#include <bit>
#include <unordered_map>
#include <unordered_set>

namespace flmagen {

namespace {

/// No loop that settles makes this many transitions out of one from outside.
std::size_t allowance(std::size_t cells) { return (1 << 16) + 1024 * cells; }

} // namespace

Loop::Loop(const Netlist& netlist, const std::vector<std::uint32_t>& instances) {
    std::unordered_set<NetId> driven;
    for (const std::uint32_t index : instances)
        driven.insert(netlist.instances[index].outputs.begin(),
                      netlist.instances[index].outputs.end());
    std::unordered_map<NetId, std::size_t> places;
    const auto add = [&](NetId net, std::optional<PinRef> driver) {
        if (places.emplace(net, nets_.size()).second) nets_.push_back({net, driver});
    };
    for (const std::uint32_t index : instances)
        for (const NetId net : netlist.instances[index].inputs)
            if (!driven.contains(net)) add(net, {});
    for (const std::uint32_t index : instances) {
        const Instance& instance = netlist.instances[index];
        for (std::uint32_t o = 0; o < instance.outputs.size(); ++o)
            add(instance.outputs[o], PinRef{index, o});
        const std::size_t first_net = places[instance.outputs[0]];
        nets_[first_net].drivers.push_back(index);
        members_.push_back({index, static_cast<std::uint32_t>(instance.inputs.size()),
                            static_cast<std::uint32_t>(instance.outputs.size()),
                            static_cast<std::uint32_t>(first_net)});
    }
    for (std::uint32_t place = 0; place < members_.size(); ++place)
        for (std::uint32_t pin = 0; pin < members_[place].inputs; ++pin)
            nets_[places[netlist.instances[instances[place]].inputs[pin]]].readers.push_back(
                {place, pin});
}

void Loop::run(SimulationState& state) {
    for (const Member& member : members_)
        state.tally.instances[member.instance].leakage_pw_ticks +=
            static_cast<double>(state.end - state.begin) *
            state.tables.behavior[member.instance]->leakage_pw[state.cell_states[member.instance]];
    for (std::uint32_t place = 0; place < nets_.size(); ++place) {
        Net& net = nets_[place];
        net.times.clear();
        net.outside = state.waves[net.id].data();
        schedule(state, net.driver ? state.pending[net.id].time : *net.outside, place);
    }
    steps_left_ = allowance(members_.size());
    while (!queue_.empty()) {
        const Tick time = queue_.top().first;
        while (!queue_.empty() && queue_.top().first == time) {
            const std::uint32_t place = queue_.top().second;
            queue_.pop();
            commit(state, place, time);
        }
        while (!reached_.empty()) {
            Member& member = members_[reached_.top()];
            reached_.pop();
            take_pins(state, member, time);
        }
    }
    for (const Net& net : nets_)
        if (net.driver) state.record(net.id, net.times);
}

void Loop::schedule(const SimulationState& state, Tick time, std::uint32_t net) {
    if (time != 0 && time < state.end) queue_.emplace(time, net);
}

/// Does nothing if the transition has been undone since it was queued.
void Loop::commit(SimulationState& state, std::uint32_t place, Tick time) {
    Net& net = nets_[place];
    if (net.driver) {
        SimulationState::Pending& pending = state.pending[net.id];
        if (pending.time != time) return;
        pending.time = 0;
        state.tally.instances[net.driver->instance].internal_quanta +=
            static_cast<double>(pending.energy);
        if (!net.times.empty() && net.times.back() == time)
            net.times.pop_back();
        else
            net.times.push_back(time);
        const Netlist& netlist = state.tables.netlist;
        if (--steps_left_ == 0)
            netlist.locate(netlist.instances[members_[0].instance].line)
                .refuse("the net {} oscillates, in a loop through an open latch or a reset",
                        quote(netlist.net_names[net.id]));
    } else {
        steps_left_ = allowance(members_.size());
        schedule(state, *++net.outside, place);
    }
    for (const PinRef reader : net.readers) {
        std::uint32_t& toggled = members_[reader.instance].toggled;
        if (toggled == 0) reached_.push(reader.instance);
        toggled ^= 1U << reader.pin;
    }
}

void Loop::take_pins(SimulationState& state, Member& member, Tick time) {
    for (std::uint32_t pins = std::exchange(member.toggled, 0); pins != 0; pins &= pins - 1)
        toggle(state, member, std::countr_zero(pins), time);
    if (nets_[member.first_net].drivers.size() > 1) share_bus(state, member, time);

    for (std::uint32_t o = 0; o < member.outputs; ++o) commit(state, member.first_net + o, time);
}

void Loop::toggle(SimulationState& state, const Member& member, int pin, Tick time) {
    std::uint16_t& cell_state = state.cell_states[member.instance];
    const CellBehavior::Move move =
        state.tables.behavior[member.instance]->moves[cell_state * member.inputs + pin];
    const std::uint32_t outcome = state.tables.first_outcome[member.instance] + move.outcome;
    cell_state = move.next_state;
    state.tally.instances[member.instance].leakage_pw_ticks +=
        static_cast<double>(state.end - time) * move.more_leakage_pw;
    state.tally.instances[member.instance].charge_input(state.tables.prices[outcome]);
    for (std::uint32_t o = 0; o < liberty::max_outputs; ++o)
        if (move.flips[o] != 0) move_output(state, member.first_net + o, outcome, o, time);
}

inline void Loop::move_output(SimulationState& state, std::uint32_t place, std::uint32_t outcome,
                              std::uint32_t output, Tick time) {
    const Net& net = nets_[place];
    SimulationState::Pending& pending = state.pending[net.id];
    const std::int64_t last =
        net.times.empty() ? state.last_moved[net.id] : static_cast<std::int64_t>(net.times.back());
    pending = {pending.time != 0
                   ? 0
                   : static_cast<Tick>(narrowed_time(time, state.delays[outcome][output], last)),
               state.tables.prices[outcome].output[output]};
    if (pending.time != time) schedule(state, pending.time, place);
}

/// Of drivers that fight, the last to change wins. When it lets go, another that is on takes over.
void Loop::share_bus(SimulationState& state, const Member& member, Tick time) {
    Net& net = nets_[member.first_net];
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
