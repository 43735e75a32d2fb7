#include "netlist/mapped/constraints.hpp"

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
    moved.for_each_point([&](TimingPoint& point) {
        if (point.kind == TimingPoint::Kind::stored) point.index = numbers[point.index];
    });
    if (!wires.net_ff.empty())
        moved.wires.net_ff.assign(1 + std::ranges::max(numbers), std::nullopt);
    for (NetId net = first_net; net < wires.net_ff.size(); ++net)
        if (numbers[net] >= first_net) moved.wires.net_ff[numbers[net]] = wires.net_ff[net];
    return moved;
}

void Constraints::for_each_point(const std::function<void(TimingPoint&)>& change) {
    for (Clock& clock : clocks)
        if (clock.source) change(*clock.source);
    for (PathException& exception : exceptions) {
        std::ranges::for_each(exception.from, change);
        for (std::vector<TimingPoint>& points : exception.through)
            std::ranges::for_each(points, change);
        std::ranges::for_each(exception.to, change);
    }
}

const Clock* Constraints::clock_on(const Netlist& netlist, NetId net) const {
    using Kind = TimingPoint::Kind;
    const std::vector<NetId> inputs = driven_bits(netlist);
    for (const Clock& clock : clocks) {
        if (!clock.source) continue;
        const auto [kind, index, pin] = *clock.source;
        if (kind == Kind::input ? inputs[index] == net
                                : (kind == Kind::stored || kind == Kind::net) && index == net)
            return &clock;
    }
    return nullptr;
}

int Constraints::cycles_from(const Instance& instance) const {
    for (const NetId net : instance.outputs)
        if (const auto found = multi_cycle.find(net); found != multi_cycle.end())
            return found->second;
    return 1;
}

} // namespace flmagen
