#include "netlist/mapped/constraints.hpp"

#include <algorithm>

namespace flmagen {

std::vector<double> Wires::loads_ff(const Netlist& netlist) const {
    std::vector<double> loads(netlist.nets());
    for (const Instance& instance : netlist.instances)
        for (const NetId net : instance.inputs) loads[net] += per_pin_ff;
    for (const NetId net : all_bits(netlist.outputs)) loads[net] += per_pin_ff;
    for (NetId net = 0; net < net_ff.size(); ++net)
        if (const auto& own = net_ff[net]) loads[net] = *own;
    loads[0] = loads[1] = 0;
    return loads;
}

Constraints Constraints::renumbered(const std::vector<NetId>& numbers) const {
    Constraints moved = *this;
    moved.multi_cycle.clear();
    for (const auto& [net, cycles] : multi_cycle) moved.multi_cycle[numbers[net]] = cycles;
    if (!wires.net_ff.empty())
        moved.wires.net_ff.assign(1 + std::ranges::max(numbers), std::nullopt);
    for (NetId net = first_net; net < wires.net_ff.size(); ++net)
        if (numbers[net] >= first_net) moved.wires.net_ff[numbers[net]] = wires.net_ff[net];
    return moved;
}

int Constraints::cycles_from(const Instance& instance) const {
    for (const NetId net : instance.outputs)
        if (const auto found = multi_cycle.find(net); found != multi_cycle.end())
            return found->second;
    return 1;
}

} // namespace flmagen
