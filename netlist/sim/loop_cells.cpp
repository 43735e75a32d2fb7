#include "netlist/sim/loop_cells.hpp"

#include <unordered_map>
#include <unordered_set>

namespace flmagen {

LoopCells::LoopCells(const Netlist& netlist, const std::vector<std::uint32_t>& instances) {
    std::unordered_set<NetId> driven;
    for (const std::uint32_t index : instances)
        driven.insert(netlist.instances[index].outputs.begin(),
                      netlist.instances[index].outputs.end());
    std::unordered_map<NetId, std::size_t> places;
    const auto add = [&](NetId net, std::optional<PinRef> driver) {
        if (places.emplace(net, nets.size()).second) nets.push_back({net, driver});
    };
    for (const std::uint32_t index : instances)
        for (const NetId net : netlist.instances[index].inputs)
            if (!driven.contains(net)) add(net, {});
    entering = static_cast<std::uint32_t>(nets.size());
    for (const std::uint32_t index : instances) {
        const Instance& instance = netlist.instances[index];
        for (std::uint32_t o = 0; o < instance.outputs.size(); ++o)
            add(instance.outputs[o], PinRef{index, o});
        const std::size_t first_net = places[instance.outputs[0]];
        nets[first_net].drivers.push_back(index);
        members.push_back(
            {index, static_cast<std::uint32_t>(instance.inputs.size()),
             static_cast<std::uint32_t>(instance.outputs.size()),
             static_cast<std::uint32_t>(first_net),
             instance.cell->stores() ? ~instance.cell->clock.support() : instance.loop_pins});
    }
    for (std::uint32_t place = 0; place < members.size(); ++place)
        for (std::uint32_t pin = 0; pin < members[place].inputs; ++pin)
            nets[places[netlist.instances[instances[place]].inputs[pin]]].readers.push_back(
                {place, pin});
}

} // namespace flmagen
