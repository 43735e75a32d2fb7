#include "netlist/sim/loop.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

#include <unordered_map>
#include <unordered_set>

namespace flmagen {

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
        members_.push_back({index, static_cast<std::uint32_t>(instance.inputs.size()),
                            static_cast<std::uint32_t>(nets_.size())});
        for (std::uint32_t o = 0; o < instance.outputs.size(); ++o)
            add(instance.outputs[o], PinRef{index, o});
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
    // No loop that settles makes this many events out of one from outside.
    const std::size_t allowance = (1 << 16) + 1024 * members_.size();
    for (std::size_t left = allowance; !queue_.empty(); --left) {
        const auto [time, place] = queue_.top();
        queue_.pop();
        Net& net = nets_[place];
        const Netlist& netlist = state.tables.netlist;
        if (left == 0)
            Location{netlist.file, netlist.instances[members_[0].instance].line}.refuse(
                "the net {} oscillates, in a loop through an open latch or a reset",
                quote(netlist.net_names[net.id]));
        if (!net.driver) {
            left = allowance;
            schedule(state, *++net.outside, place);
        } else if (!commit(state, net, *net.driver, time)) {
            continue;
        }
        for (const PinRef reader : net.readers) toggle(state, reader, time);
    }

    for (const Net& net : nets_)
        if (net.driver) state.record(net.id, net.times);
}

void Loop::schedule(const SimulationState& state, Tick time, std::uint32_t net) {
    if (time != 0 && time < state.end) queue_.emplace(time, net);
}

/// False if the transition has been swallowed since it was queued.
bool Loop::commit(SimulationState& state, Net& net, PinRef driver, Tick time) {
    SimulationState::Pending& pending = state.pending[net.id];
    if (pending.time != time) return false;
    pending.time = 0;
    state.tally.instances[driver.instance].internal_quanta += static_cast<double>(pending.energy);
    if (!net.times.empty() && net.times.back() == time)
        net.times.pop_back();
    else
        net.times.push_back(time);
    return true;
}

void Loop::toggle(SimulationState& state, PinRef reader, Tick time) {
    const Member& member = members_[reader.instance];
    std::uint16_t& cell_state = state.cell_states[member.instance];
    const CellBehavior::Move move =
        state.tables.behavior[member.instance]->moves[cell_state * member.inputs + reader.pin];
    const std::uint32_t outcome = state.tables.first_outcome[member.instance] + move.outcome;
    cell_state = move.next_state;
    state.tally.instances[member.instance].leakage_pw_ticks +=
        static_cast<double>(state.end - time) * move.more_leakage_pw;
    state.tally.instances[member.instance].charge_input(state.tables.prices[outcome]);
    for (std::uint32_t o = 0; o < liberty::max_outputs; ++o) {
        if (move.flips[o] == 0) continue;
        SimulationState::Pending& pending = state.pending[nets_[member.first_net + o].id];
        pending = {pending.time != 0 ? 0 : time + state.delays[outcome][o],
                   state.tables.prices[outcome].output[o]};
        schedule(state, pending.time, member.first_net + o);
    }
}

} // namespace flmagen
