#include "netlist/mapped/constraints.hpp"

#include "netlist/mapped/parts.hpp"

#include <algorithm>

namespace flmagen {

std::vector<double> Wires::loads_ff(const Netlist& netlist) const {
    std::vector<std::size_t> pins(netlist.nets());
    for (const Instance& instance : netlist.instances)
        for (const NetId net : instance.inputs) ++pins[net];
    for (const NetId net : all_bits(netlist.outputs)) ++pins[net];
    std::vector<double> loads(netlist.nets());
    for (NetId net = first_net; net < netlist.nets(); ++net) loads[net] = load_ff(net, pins[net]);
    return loads;
}

Constraints Constraints::renumbered(const std::vector<NetId>& numbers) const {
    Constraints moved = *this;
    moved.multi_cycle.clear();
    for (const auto& [net, cycles] : multi_cycle) moved.multi_cycle[numbers[net]] = cycles;
    moved.implied_cycles.clear();
    for (const auto& [net, cycles] : implied_cycles) moved.implied_cycles[numbers[net]] = cycles;
    moved.wires.buffers.clear();
    for (const auto& [net, added] : wires.buffers) moved.wires.buffers[numbers[net]] = added;
    if (!wires.net_ff.empty())
        moved.wires.net_ff.assign(1 + std::ranges::max(numbers), std::nullopt);
    for (NetId net = first_net; net < wires.net_ff.size(); ++net)
        if (numbers[net] >= first_net) moved.wires.net_ff[numbers[net]] = wires.net_ff[net];
    return moved;
}

void Constraints::for_each_point(const std::function<void(TimingPoint&)>& change) {
    const auto change_all = [&](std::vector<SdcArgument>& arguments) {
        for (SdcArgument& argument : arguments) std::ranges::for_each(argument.objects, change);
    };
    for (Clock& clock : clocks) {
        std::ranges::for_each(clock.pins, change);
        change_all(clock.derivation);
    }
    for (HeldPoint& one : held) change(one.point);
    for (SdcCommand& command : commands) change_all(command.arguments);
}

const Clock* Constraints::clock_on(const Netlist& netlist, NetId net) const {
    const std::vector<NetId> inputs = simulated_bits(netlist);
    const auto is_on_net = [&](const TimingPoint& point) {
        if (point.kind != TimingPoint::Kind::pin) return false;
        const auto instance =
            std::ranges::find(netlist.instances, std::optional(point.index), &Instance::origin);
        if (instance == netlist.instances.end()) return false;
        if (point.pin == TimingPoint::output_pin) return instance->outputs[0] == net;
        const auto index = static_cast<std::uint32_t>(instance - netlist.instances.begin());
        return point.pin < TimingPoint::clock_pin && CellPin{index, point.pin}.net(netlist) == net;
    };
    for (const Clock& clock : clocks)
        if (std::ranges::any_of(clock.inputs, [&](auto place) { return inputs[place] == net; }) ||
            std::ranges::any_of(clock.pins, is_on_net))
            return &clock;
    return nullptr;
}

bool Constraints::has_exceptions() const {
    constexpr std::array names = {"set_false_path", "set_multicycle_path", "set_max_delay",
                                  "set_clock_groups", "set_disable_timing"};
    return std::ranges::any_of(commands, [&](const SdcCommand& command) {
        return std::ranges::find(names, command.name) != names.end();
    });
}

double Constraints::cycles_from(const Instance& instance) const {
    for (const NetId net : instance.outputs) {
        if (const auto found = multi_cycle.find(net); found != multi_cycle.end())
            return found->second;
        if (const auto found = implied_cycles.find(net); found != implied_cycles.end())
            return found->second;
    }
    return 1;
}

std::map<std::uint32_t, std::uint32_t> instances_by_origin(const Netlist& netlist) {
    std::map<std::uint32_t, std::uint32_t> indices;
    for (std::uint32_t index = 0; index < netlist.instances.size(); ++index)
        if (const auto& origin = netlist.instances[index].origin)
            indices.emplace_hint(indices.end(), *origin, index);
    return indices;
}

Netlist with_held_pins(Netlist netlist, const std::vector<HeldPoint>& held) {
    if (held.empty()) return netlist;
    const std::map<std::uint32_t, std::uint32_t> indices = instances_by_origin(netlist);
    std::map<NetId, NetId> constants;
    for (const auto& [point, level] : held) {
        if (point.kind != TimingPoint::Kind::pin || !indices.contains(point.index)) continue;
        const CellPin pin{indices.at(point.index), point.pin};
        NetId& net = pin.is_input(netlist) ? netlist.instances[pin.instance].inputs[pin.number]
                                           : constants[pin.net(netlist)];
        net = level ? 1 : 0;
    }
    for (Instance& instance : netlist.instances)
        for (NetId& net : instance.inputs)
            if (const auto found = constants.find(net); found != constants.end())
                net = found->second;
    return netlist;
}

} // namespace flmagen
