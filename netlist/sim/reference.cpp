#include "netlist/sim/reference.hpp"

#include "netlist/sim/state.hpp"

#include <algorithm>

namespace flmagen {
namespace {

/// The pulse rule. An input transition at `now`, the cause, toggles an output's function, and the
/// library gives `delay`. `times` are the output's transitions, of which the last may be pending.
void apply_cause(std::vector<Tick>& times, Tick now, Tick delay) {
    // Inertial delay: if the last transition is still pending, it is cancelled and the pulse
    // disappears. So does a zero-width pulse on the ideal clock, which has no delay.
    if (!times.empty() && (times.back() > now || (times.back() == now && delay == 0)))
        return times.pop_back();
    // An output that has only just switched has less far to swing back, so the pulse narrows. The
    // extra tick keeps the two transitions apart.
    if (!times.empty()) delay = std::min(delay, now - times.back() + 1);
    times.push_back(now + delay);
}

Tick next_transition(const std::vector<std::vector<Tick>>& nets, Tick after) {
    Tick next = Waves::never;
    for (const std::vector<Tick>& times : nets)
        if (const auto later = std::ranges::upper_bound(times, after); later != times.end())
            next = std::min(next, *later);
    return next;
}

} // namespace

std::vector<std::vector<Tick>> simulate_plainly(const CellTables& tables,
                                                const std::vector<std::vector<Tick>>& changes,
                                                Tick until) {
    const Netlist& netlist = tables.netlist;
    std::vector<std::vector<Tick>> nets(netlist.nets());
    const std::vector<NetId> ports = driven_bits(netlist);
    for (std::size_t port = 0; port < ports.size(); ++port) {
        int level = 0;
        for (const Tick time : changes[port])
            apply_cause(nets[ports[port]], time, tables.input_delay(ports[port], level ^= 1));
    }
    // The clock has no delay, so its cells go first. A cell takes simultaneous transitions in the
    // order of its pins.
    std::vector<std::uint32_t> order = tables.wiring.order;
    std::stable_partition(order.begin(), order.end(), [&](std::uint32_t index) {
        return tables.wiring.drives_clock(netlist.instances[index]);
    });
    std::vector<std::uint16_t> states = SimulationState(tables, Delays::library, {}).cell_states;
    for (Tick now = next_transition(nets, 0); now < until; now = next_transition(nets, now))
        for (const std::uint32_t index : order) {
            const Instance& instance = netlist.instances[index];
            for (std::size_t pin = 0; pin < instance.inputs.size(); ++pin) {
                if (!std::ranges::binary_search(nets[instance.inputs[pin]], now)) continue;
                const CellBehavior::Move& move =
                    tables.behavior[index]->moves[states[index] * instance.inputs.size() + pin];
                states[index] = move.next_state;
                for (std::size_t o = 0; o < instance.outputs.size(); ++o)
                    if (move.flips[o] != 0)
                        apply_cause(nets[instance.outputs[o]], now,
                                    tables.delays[tables.first_outcome[index] + move.outcome][o]);
            }
        }
    for (std::vector<Tick>& times : nets)
        times.erase(std::ranges::lower_bound(times, until), times.end());
    return nets;
}

} // namespace flmagen
