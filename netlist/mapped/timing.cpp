#include "netlist/mapped/timing.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace flmagen {
namespace {

using liberty::Arc;
using liberty::fall;
using liberty::rise;

void propagate(const Arc& arc, const NetTiming& from, NetTiming& to) {
    for (const int in : {fall, rise})
        for (const int out : {fall, rise}) {
            if (!arc.carries(in, out)) continue;
            const double delay_ps = arc.delay_ps[out].at(from.slew_ps[in], to.load_ff[out]);
            to.arrival_ps[out] = std::max(to.arrival_ps[out], from.arrival_ps[in] + delay_ps);
            to.slew_ps[out] =
                std::max(to.slew_ps[out], arc.slew_ps[out].at(from.slew_ps[in], to.load_ff[out]));
        }
}

/// Drives an input as its SDC constraints say. A given input delay replaces the driver's delay at
/// no load, so only the delay that the load adds comes on top of it.
void drive_as_given(const Environment& environment, const PortTiming& port, NetTiming& net) {
    NetTiming unloaded{.arrival_ps = {no_arrival_ps, no_arrival_ps}};
    NetTiming cause{.slew_ps = {environment.clock_slew_ps, environment.clock_slew_ps}};
    const auto drive = [&](const Arc& arc) {
        propagate(arc, cause, net);
        propagate(arc, cause, unloaded);
    };
    if (port.driver == nullptr) {
        drive(environment.launch());
    } else {
        cause.slew_ps = {port.slew_ps[fall].value_or(0), port.slew_ps[rise].value_or(0)};
        for (const Arc& arc : port.driver->outputs[port.driver_output].arcs)
            if (arc.from == port.driver_input.value_or(arc.from)) drive(arc);
    }
    for (const int edge : {fall, rise}) {
        const std::optional<double> slew_ps =
            port.driver == nullptr ? port.slew_ps[edge] : std::nullopt;
        net.slew_ps[edge] = slew_ps.value_or(net.slew_ps[edge]);
        net.arrival_ps[edge] = port.delay_ps[edge].value_or(environment.input_delay_ps(edge)) +
                               (port.from_falling_edge ? environment.period_ps / 2 : 0) +
                               (slew_ps ? 0 : net.arrival_ps[edge] - unloaded.arrival_ps[edge]);
    }
}

} // namespace

Environment::Environment(const liberty::Catalog& catalog, Constraints constraints)
    : Constraints(std::move(constraints)),
      clock_slew_ps(given_clock_slew_ps.value_or(catalog.clock_slew_ps())),
      flip_flop(catalog.flip_flop), has_ideal_ports(catalog.ideal_flip_flop != nullptr) {}

const Arc& Environment::launch() const {
    const std::vector<Arc>& arcs = flip_flop.cell->outputs[flip_flop.output].arcs;
    const auto found = std::ranges::find(arcs, flip_flop.clock, &Arc::from);
    return found != arcs.end() ? *found : arcs.front();
}

double Environment::input_delay_ps(int edge) const {
    return launch().delay_ps[edge].at(clock_slew_ps, 0);
}

double Environment::output_setup_ps(int edge) const {
    const auto& setups = flip_flop.cell->inputs[flip_flop.data].setups;
    return setups.empty() ? 0 : setups[0].time_ps[edge].at(clock_slew_ps, 2 * clock_slew_ps);
}

liberty::Pin Environment::output_load_at(std::uint32_t place) const {
    liberty::Pin pin{.capacitance_ff = output_load().capacitance_ff,
                     .lightest_ff = output_load().lightest_ff,
                     .sensitivity = output_load().sensitivity};
    if (const auto given = output_timing.find(place); given != output_timing.end())
        for (const int edge : {fall, rise})
            if (const auto& load_ff = given->second.load_ff[edge])
                pin.capacitance_ff[edge] = pin.lightest_ff[edge] = static_cast<float>(*load_ff);
    return pin;
}

void drive_input(const Environment& environment, std::uint32_t place, NetTiming& net) {
    if (const auto given = environment.input_timing.find(place);
        given != environment.input_timing.end())
        return drive_as_given(environment, given->second, net);
    propagate(environment.launch(),
              {.slew_ps = {environment.clock_slew_ps, environment.clock_slew_ps}}, net);
}

std::vector<NetTiming> analyze(const Netlist& netlist, const Connectivity& wiring,
                               const Environment& environment) {
    std::vector<NetTiming> nets(netlist.nets(), {.arrival_ps = {no_arrival_ps, no_arrival_ps}});
    if (environment.wires.source != Wires::Source::none) {
        const std::vector<double> wire_ff = environment.wires.loads_ff(netlist);
        for (NetId net = 0; net < netlist.nets(); ++net)
            nets[net].load_ff.fill(nets[net].typical_ff = wire_ff[net]);
    }
    for (const Instance& instance : netlist.instances) {
        for (std::size_t i = 0; i < instance.inputs.size(); ++i)
            nets[instance.inputs[i]].add_load(instance.cell->inputs[i]);
        for (std::size_t o = 0; o < instance.outputs.size(); ++o)
            nets[instance.outputs[o]].add_load(instance.cell->outputs[o]);
    }
    const std::vector<NetId> outputs = all_bits(netlist.outputs);
    for (std::uint32_t place = 0; place < outputs.size(); ++place)
        nets[outputs[place]].add_load(environment.output_load_at(place));
    const NetTiming clock{.slew_ps = {environment.clock_slew_ps, environment.clock_slew_ps}};
    const std::vector<NetId> inputs = driven_bits(netlist);
    for (std::uint32_t place = 0; place < inputs.size(); ++place)
        drive_input(environment, place, nets[inputs[place]]);
    for (NetId net = 0; net < netlist.nets(); ++net)
        if (wiring.carries_clock[net])
            nets[net] = {nets[net].load_ff, clock.slew_ps, {}, nets[net].typical_ff};

    for (const std::uint32_t index : wiring.order) {
        const Instance& instance = netlist.instances[index];
        NetTiming launch = clock;
        if (instance.cell->stores()) launch.arrival_ps.fill(environment.launch_ps(instance));
        for_each_arc(instance, [&](std::size_t o, const Arc& arc, NetId from, bool launches) {
            if (!wiring.carries_clock[instance.outputs[o]])
                propagate(arc, launches ? launch : nets[from], nets[instance.outputs[o]]);
        });
    }
    return nets;
}

double setup_slack_ps(const liberty::Pin& pin, const NetTiming& net,
                      const Environment& environment) {
    double slack_ps = std::numeric_limits<double>::infinity();
    for (const liberty::Setup& setup : pin.setups)
        for (const int edge : {fall, rise})
            if (!setup.time_ps[edge].empty())
                slack_ps = std::min(slack_ps, environment.period_ps - net.arrival_ps[edge] -
                                                  setup.time_ps[edge].at(environment.clock_slew_ps,
                                                                         net.slew_ps[edge]));
    return slack_ps;
}

double output_slack_ps(std::size_t place, const NetTiming& net, const Environment& environment) {
    const auto given = environment.output_timing.find(static_cast<std::uint32_t>(place));
    const auto needed_ps = [&](int edge) {
        const double setup_ps = environment.output_setup_ps(edge);
        return net.arrival_ps[edge] + (given == environment.output_timing.end()
                                           ? setup_ps
                                           : given->second.delay_ps[edge].value_or(setup_ps));
    };
    return environment.period_ps - std::max(needed_ps(fall), needed_ps(rise));
}

double worst_slack_ps(const Netlist& netlist, const std::vector<NetTiming>& timing,
                      const Environment& environment) {
    double slack_ps = environment.period_ps;
    for (const Instance& instance : netlist.instances)
        for (std::size_t i = 0; instance.is_clocked() && i < instance.inputs.size(); ++i)
            slack_ps = std::min(slack_ps, setup_slack_ps(instance.cell->inputs[i],
                                                         timing[instance.inputs[i]], environment));
    const std::vector<NetId> outputs = all_bits(netlist.outputs);
    for (std::size_t place = 0; place < outputs.size(); ++place)
        slack_ps = std::min(slack_ps, output_slack_ps(place, timing[outputs[place]], environment));
    return slack_ps;
}

double own_slack_ps(const Netlist& netlist, const Environment& environment) {
    return worst_slack_ps(netlist, analyze(netlist, Connectivity(netlist), environment),
                          environment);
}

double slowdown_to_settle(const Netlist& netlist, const Environment& environment, bool is_met) {
    const Connectivity wiring(netlist);
    const std::vector<NetTiming> timing = analyze(netlist, wiring, environment);
    // A path with a timing exception may span cycles in simulation, as it does in hardware. An
    // input's delay may not, since the next cycle's value would cancel the pending transition.
    const bool has_late_input = std::ranges::any_of(driven_bits(netlist), [&](NetId net) {
        return timing[net].latest_ps() >= environment.period_ps;
    });
    if (is_met && !has_late_input &&
        (environment.has_exceptions() || worst_slack_ps(netlist, timing, environment) >= 0))
        return 1;
    Environment single = environment;
    single.multi_cycle.clear();
    single.implied_cycles.clear();
    const double longest_ps =
        single.period_ps - worst_slack_ps(netlist, analyze(netlist, wiring, single), single);
    double shortest_phase = 0.5;
    for (const Clock& clock : environment.clocks)
        if (const double high = clock.fall - clock.rise; !clock.inputs.empty())
            shortest_phase = std::min({shortest_phase, high, clock.period - high});
    return std::max(1.0, std::ceil(longest_ps / (shortest_phase * environment.period_ps)));
}

std::vector<double> slew_limits_ps(const Netlist& netlist) {
    std::vector<double> limits(netlist.nets(), std::numeric_limits<double>::infinity());
    const auto tighten = [&](const std::vector<NetId>& nets,
                             const std::vector<liberty::Pin>& pins) {
        for (std::size_t i = 0; i < nets.size(); ++i)
            if (pins[i].max_slew_ps > 0)
                limits[nets[i]] = std::min<double>(limits[nets[i]], pins[i].max_slew_ps);
    };
    for (const Instance& instance : netlist.instances) {
        tighten(instance.inputs, instance.cell->inputs);
        tighten(instance.outputs, instance.cell->outputs);
    }
    return limits;
}

std::size_t nets_over_limits(const Netlist& netlist, const Connectivity& wiring,
                             const std::vector<NetTiming>& timing) {
    const std::vector<double> limits = slew_limits_ps(netlist);
    std::size_t count = 0;
    for (NetId net = first_net; net < netlist.nets(); ++net) {
        if (wiring.carries_clock[net]) continue;
        const auto& driver = wiring.driver[net];
        const double max_load_ff =
            driver ? netlist.instances[driver->instance].cell->outputs[driver->pin].max_load_ff : 0;
        if (std::ranges::max(timing[net].slew_ps) > limits[net] ||
            (max_load_ff > 0 && timing[net].switched_ff() > max_load_ff))
            ++count;
    }
    return count;
}

} // namespace flmagen
