#include "netlist/mapped/parts.hpp"

#include <algorithm>

namespace flmagen {

const liberty::Cell& whole_cell(const Netlist& netlist, const Instance& instance) {
    return instance.cell->whole.empty() ? *instance.cell
                                        : *netlist.library->find(instance.cell->whole);
}

std::uint32_t part_count(const Netlist& netlist, std::uint32_t first) {
    std::uint32_t end = first + 1;
    while (end < netlist.instances.size() && netlist.instances[end].part > 0) ++end;
    return end - first;
}

const liberty::Pin& CellPin::pin(const Netlist& netlist) const {
    const liberty::Cell& cell = *netlist.instances[instance].cell;
    return is_input(netlist) ? cell.inputs[number] : cell.outputs[number - cell.inputs.size()];
}

NetId CellPin::net(const Netlist& netlist) const {
    const Instance& of = netlist.instances[instance];
    return is_input(netlist) ? of.inputs[number] : of.outputs[number - of.inputs.size()];
}

std::vector<CellPin> pins_named(const Netlist& netlist, std::uint32_t first,
                                std::string_view name) {
    for (const liberty::Port& port : whole_cell(netlist, netlist.instances[first]).ports)
        if (const auto found = std::ranges::find(port.written, name); found != port.written.end()) {
            name = port.pins[found - port.written.begin()];
            break;
        }
    std::vector<CellPin> pins;
    for (std::uint32_t index = first, end = first + part_count(netlist, first); index < end;
         ++index) {
        const Instance& part = netlist.instances[index];
        for (std::uint32_t number = 0; number < part.inputs.size() + part.outputs.size(); ++number)
            if (const CellPin pin{index, number}; pin.pin(netlist).name == name)
                pins.push_back(pin);
    }
    std::ranges::stable_sort(pins, {}, [&](CellPin pin) {
        return std::pair(pin.is_input(netlist), -pin.pin(netlist).mean_capacitance_ff());
    });
    return pins;
}

std::string written_name(const Netlist& netlist, CellPin pin) {
    const Instance& first = netlist.instances[pin.instance - netlist.instances[pin.instance].part];
    const std::string& plain = pin.pin(netlist).name;
    for (const liberty::Port& port : whole_cell(netlist, first).ports)
        if (const auto found = std::ranges::find(port.pins, plain); found != port.pins.end())
            return first.name + "/" + port.written[found - port.pins.begin()];
    return first.name + "/" + plain;
}

void join_parts(Netlist& netlist) {
    for (std::uint32_t first = 0; first < netlist.instances.size(); ++first) {
        if (netlist.instances[first].part > 0) continue;
        for (const liberty::Port& port : whole_cell(netlist, netlist.instances[first]).ports)
            for (const std::string& name : port.written) {
                const std::vector<CellPin> pins = pins_named(netlist, first, name);
                for (const CellPin pin : pins)
                    if (pin.is_input(netlist))
                        netlist.instances[pin.instance].inputs[pin.number] = pins[0].net(netlist);
            }
    }
}

} // namespace flmagen
