#include "netlist/mapped/netlist.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "netlist/graph/algorithms.hpp"

#include <algorithm>

namespace flmagen {
namespace {

/// Whether a change of this input reaches the outputs without waiting for a clock.
bool passes_through(const liberty::Cell& cell, std::size_t input) {
    return !cell.stores() ||
           (cell.kind == liberty::Cell::Kind::clock_gate && cell.is_clock_pin(input));
}

std::vector<bool> clock_nets(const Netlist& netlist, const Connectivity& wiring) {
    std::vector<bool> from_clock(netlist.nets());
    if (!netlist.clock) return from_clock;
    from_clock[netlist.clock->bits[0]] = true;
    std::vector<bool> wanted = from_clock;
    for (const std::uint32_t index : wiring.order) {
        const Instance& instance = netlist.instances[index];
        for (std::size_t i = 0; i < instance.inputs.size(); ++i) {
            if (instance.cell->is_clock_pin(i)) wanted[instance.inputs[i]] = true;
            if (passes_through(*instance.cell, i) && from_clock[instance.inputs[i]])
                for (const NetId net : instance.outputs) from_clock[net] = true;
        }
    }
    for (auto index = wiring.order.rbegin(); index != wiring.order.rend(); ++index) {
        const Instance& instance = netlist.instances[*index];
        if (!instance.cell->stores() &&
            std::ranges::any_of(instance.outputs, [&](NetId net) { return wanted[net]; }))
            for (const NetId net : instance.inputs) wanted[net] = true;
    }
    for (NetId net = 0; net < netlist.nets(); ++net)
        from_clock[net] = from_clock[net] && wanted[net];
    return from_clock;
}

} // namespace

std::string NetPort::bit_name(std::size_t bit) const {
    const int offset = static_cast<int>(bit);
    return is_bus ? fmt::format("{}[{}]", name, left >= right ? right + offset : right - offset)
                  : name;
}

NetId Netlist::add_net(std::string net_name) {
    net_names.push_back(std::move(net_name));
    return nets() - 1;
}

double Netlist::area_um2() const {
    double sum = 0;
    for (const Instance& instance : instances) sum += instance.cell->area_um2;
    return sum;
}

std::vector<const liberty::Cell*> Netlist::cells() const {
    std::map<std::string_view, const liberty::Cell*> by_name;
    for (const Instance& instance : instances) by_name.emplace(instance.cell->name, instance.cell);
    std::vector<const liberty::Cell*> used;
    used.reserve(by_name.size());
    for (const auto& entry : by_name) used.push_back(entry.second);
    return used;
}

bool Netlist::take_clock(const std::string& port) {
    const auto found = std::ranges::find(inputs, port, &NetPort::name);
    if (found == inputs.end() || found->bits.size() != 1) return false;
    clock = *found;
    inputs.erase(found);
    return true;
}

std::vector<NetId> all_bits(const std::vector<NetPort>& ports) {
    std::vector<NetId> bits;
    for (const NetPort& port : ports) bits.insert(bits.end(), port.bits.begin(), port.bits.end());
    return bits;
}

std::vector<NetId> driven_bits(const Netlist& netlist) {
    std::vector<NetId> bits = all_bits(netlist.inputs);
    if (netlist.clock) bits.insert(bits.begin(), netlist.clock->bits[0]);
    return bits;
}

Connectivity::Connectivity(const Netlist& netlist)
    : driver(netlist.nets()), readers(netlist.nets()) {
    const auto count = static_cast<std::uint32_t>(netlist.instances.size());
    for (std::uint32_t index = 0; index < count; ++index) {
        const Instance& instance = netlist.instances[index];
        for (std::uint32_t o = 0; o < instance.outputs.size(); ++o)
            driver[instance.outputs[o]] = PinRef{index, o};
        for (std::uint32_t i = 0; i < instance.inputs.size(); ++i)
            readers[instance.inputs[i]].push_back({index, i});
    }
    const auto refuse_loop = [&](std::uint32_t index) {
        const Instance& instance = netlist.instances[index];
        Location{netlist.file, instance.line}.refuse("a combinational loop runs through the cell "
                                                     "{} and the net {}; break it with a register",
                                                     quote(instance.name),
                                                     quote(netlist.net_names[instance.outputs[0]]));
    };
    std::vector<Edge> edges;
    for (NetId net = first_net; net < netlist.nets(); ++net)
        for (const PinRef reader : readers[net]) {
            if (!driver[net] ||
                !passes_through(*netlist.instances[reader.instance].cell, reader.pin))
                continue;
            if (driver[net]->instance == reader.instance) refuse_loop(reader.instance);
            edges.emplace_back(driver[net]->instance, reader.instance);
        }
    for (const auto& component : components_in_order(count, edges)) {
        if (component.size() > 1) refuse_loop(component[0]);
        order.push_back(component[0]);
    }
    carries_clock = clock_nets(netlist, *this);
}

} // namespace flmagen
