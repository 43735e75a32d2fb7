#include "flows/power/clocking.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

#include <algorithm>

namespace flmagen {
namespace {

bool has_flip_flops(const Netlist& netlist) {
    return std::ranges::any_of(netlist.instances, [](const Instance& instance) {
        return instance.cell->kind == liberty::Cell::Kind::flip_flop;
    });
}

/// The nets that clock pins depend on, back to the ports and registers.
std::vector<bool> clock_cone(const Netlist& netlist, const Connectivity& wiring) {
    std::vector<bool> in_cone(netlist.nets());
    const bool only_latches = !has_flip_flops(netlist);
    for (const Instance& instance : netlist.instances)
        if (instance.cell->stores() &&
            (only_latches || instance.cell->kind != liberty::Cell::Kind::latch))
            in_cone[instance.inputs[instance.cell->clock_pin()]] = true;
    for (auto index = wiring.order.rbegin(); index != wiring.order.rend(); ++index) {
        const Instance& instance = netlist.instances[*index];
        if (!instance.cell->stores() &&
            std::ranges::any_of(instance.outputs, [&](NetId net) { return in_cone[net]; }))
            for (const NetId net : instance.inputs) in_cone[net] = true;
    }
    return in_cone;
}

std::string likely_clock(const Netlist& netlist) {
    const std::vector<bool> in_cone = clock_cone(netlist, Connectivity(netlist));
    std::string clock;
    for (const NetPort& port : netlist.inputs) {
        const std::string name = lower_case(port.name);
        if (port.bits.size() != 1 || !in_cone[port.bits[0]]) continue;
        if (name == "clk" || name == "clock") return port.name;
        if (clock.empty() || (name.find("clk") != std::string::npos &&
                              lower_case(clock).find("clk") == std::string::npos))
            clock = port.name;
    }
    return clock;
}

} // namespace

void find_clock(Netlist& netlist, const std::string& name) {
    const std::string clock = name.empty() ? likely_clock(netlist) : name;
    if (!clock.empty() && !netlist.take_clock(clock)) {
        std::vector<std::string> names;
        for (const NetPort& port : netlist.inputs) names.push_back(port.name);
        throw InputError("--clock {} is not a one-bit input of {}{}", quote(clock),
                         quote(netlist.name), spelling_hint(clock, names));
    }
    const Connectivity wiring(netlist);
    const bool only_latches = !has_flip_flops(netlist);
    for (const Instance& instance : netlist.instances) {
        if (!instance.cell->stores()) continue;
        const NetId net = instance.inputs[instance.cell->clock_pin()];
        // Data may open a latch. But where latches are all there is, their ports are the clocks.
        if (instance.cell->kind == liberty::Cell::Kind::latch &&
            (!only_latches || wiring.driver[net]))
            continue;
        if (net < first_net || wiring.carries_clock[net]) continue;
        netlist.locate(instance.line)
            .refuse(
                "the register of {} is clocked by {}, {}; only designs on one clock are supported",
                quote(instance.outputs.empty() ? instance.name
                                               : netlist.net_names[instance.outputs[0]]),
                quote(netlist.net_names[net]),
                clock.empty() ? "which is no input port" : "a second clock beside " + quote(clock));
    }
}

std::optional<std::size_t> pipeline_depth(const Netlist& netlist,
                                          const std::vector<std::vector<std::uint32_t>>& groups) {
    std::vector<std::size_t> depth(netlist.nets());
    for (const std::vector<std::uint32_t>& group : groups) {
        const Instance& instance = netlist.instances[group[0]];
        if (group.size() > 1 || instance.cell->kind == liberty::Cell::Kind::clock_gate ||
            std::ranges::find_first_of(instance.inputs, instance.outputs) != instance.inputs.end())
            return std::nullopt;
        std::size_t deepest = 0;
        for (const NetId net : instance.inputs) deepest = std::max(deepest, depth[net]);
        for (const NetId net : instance.outputs)
            depth[net] = deepest + (instance.cell->stores() ? 1 : 0);
    }
    return std::ranges::max(depth);
}

} // namespace flmagen
