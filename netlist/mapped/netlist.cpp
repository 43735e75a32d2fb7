#include "netlist/mapped/netlist.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "netlist/graph/algorithms.hpp"

#include <algorithm>
#include <utility>

namespace flmagen {
namespace {

constexpr std::uint32_t no_clock = ~std::uint32_t{0};

void spread_clocks(const Netlist& netlist, Connectivity& wiring) {
    std::vector<std::uint32_t>& clock_of = wiring.clock_of;
    clock_of.assign(netlist.nets(), no_clock);
    for (std::uint32_t clock = 0; clock < wiring.clocks.size(); ++clock)
        clock_of[wiring.clocks[clock]] = clock;
    for (const std::uint32_t index : wiring.order) {
        const Instance& instance = netlist.instances[index];
        for (std::size_t i = 0; i < instance.inputs.size(); ++i)
            if (clock_of[instance.inputs[i]] != no_clock && passes_through(instance, i))
                for (const NetId net : instance.outputs)
                    clock_of[net] = std::min(clock_of[net], clock_of[instance.inputs[i]]);
    }
}

/// If no clock reaches a flip-flop, the registers in the fan-in of its clock pin are taken to be
/// clock dividers, and their outputs become clocks.
void add_divided_clocks(const Netlist& netlist, Connectivity& wiring) {
    std::vector<bool> unclocked(netlist.nets());
    bool any = false;
    for (const Instance& instance : netlist.instances) {
        if (!instance.is_clocked() || instance.cell->kind == liberty::Cell::Kind::latch) continue;
        const NetId net = instance.inputs[instance.cell->clock_pin()];
        if (wiring.clock_of[net] == no_clock) unclocked[net] = any = true;
    }
    if (!any) return;
    mark_cone(netlist, wiring, unclocked);
    for (const Instance& instance : netlist.instances)
        for (const NetId net : instance.outputs)
            if (unclocked[net] && instance.cell->stores() &&
                instance.cell->kind != liberty::Cell::Kind::clock_gate)
                wiring.clocks.push_back(net);
    spread_clocks(netlist, wiring);
}

void find_clock_nets(const Netlist& netlist, Connectivity& wiring) {
    std::vector<bool>& carries = wiring.carries_clock;
    carries.resize(netlist.nets());
    wiring.clocks = netlist.clock_nets();
    if (wiring.clocks.empty()) return;
    spread_clocks(netlist, wiring);
    add_divided_clocks(netlist, wiring);
    for (const NetId net : wiring.clocks) carries[net] = true;
    for (const Instance& instance : netlist.instances)
        for (std::size_t i = 0; instance.is_clocked() && i < instance.inputs.size(); ++i)
            if (instance.cell->is_clock_pin(i)) carries[instance.inputs[i]] = true;
    mark_cone(netlist, wiring, carries);
    for (NetId net = 0; net < netlist.nets(); ++net)
        carries[net] = carries[net] && wiring.clock_of[net] != no_clock;
    // A buffer or inverter with an unconnected output is a dummy load that balances the clock tree.
    const std::vector<bool> used = used_nets(netlist);
    for (const Instance& instance : netlist.instances)
        if (instance.cell->kind == liberty::Cell::Kind::combinational &&
            instance.inputs.size() == 1 && instance.outputs.size() == 1 &&
            carries[instance.inputs[0]] && !used[instance.outputs[0]])
            carries[instance.outputs[0]] = true;
}

} // namespace

bool passes_through(const Instance& instance, std::size_t input) {
    const liberty::Cell& cell = *instance.cell;
    if ((instance.loop_pins >> input & 1) != 0) return false;
    if (std::cmp_equal(cell.recorded_input, input)) return true;
    if (cell.kind == liberty::Cell::Kind::macro)
        return !cell.outputs.empty() &&
               std::ranges::any_of(cell.outputs[0].arcs, [&](const liberty::Arc& arc) {
                   return std::cmp_equal(arc.from, input) &&
                          arc.type == liberty::Arc::Type::combinational;
               });
    return !cell.stores() ||
           (cell.kind == liberty::Cell::Kind::clock_gate && cell.is_clock_pin(input));
}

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
    for (const Instance& instance : instances)
        sum += instance.is_physical() ? 0 : instance.cell->area_um2;
    return sum;
}

std::vector<NetId> Netlist::clock_nets() const {
    std::vector<NetId> clocks;
    if (clock) clocks.push_back(clock->bits[0]);
    if (clock_places.empty()) return clocks;
    const std::vector<NetId> bits = stimulus_bits(*this);
    for (const std::size_t place : clock_places) clocks.push_back(bits[place]);
    return clocks;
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

std::vector<bool> used_nets(const Netlist& netlist) {
    std::vector<bool> used(netlist.nets());
    for (const NetId net : all_bits(netlist.outputs)) used[net] = true;
    for (const Instance& instance : netlist.instances)
        for (const NetId net : instance.inputs) used[net] = true;
    return used;
}

std::vector<RecordedNet> recorded_nets(const Netlist& netlist) {
    std::vector<RecordedNet> nets;
    for (const Instance& instance : netlist.instances)
        if (const int pin = instance.cell->recorded_input;
            pin >= 0 && instance.inputs[pin] >= first_net)
            nets.push_back({instance.inputs[pin], instance.outputs[0]});
    return nets;
}

std::vector<NetId> stimulus_bits(const Netlist& netlist) {
    std::vector<NetId> bits = all_bits(netlist.inputs);
    for (const RecordedNet& net : recorded_nets(netlist)) bits.push_back(net.hidden);
    return bits;
}

std::vector<NetId> simulated_bits(const Netlist& netlist) {
    std::vector<NetId> bits = stimulus_bits(netlist);
    if (netlist.clock) bits.insert(bits.begin(), netlist.clock->bits[0]);
    return bits;
}

Connectivity::Connectivity(const Netlist& netlist)
    : driver(netlist.nets()), readers(netlist.nets()) {
    const auto count = static_cast<std::uint32_t>(netlist.instances.size());
    for (std::uint32_t index = 0; index < count; ++index) {
        const Instance& instance = netlist.instances[index];
        for (std::uint32_t o = 0; o < instance.outputs.size(); ++o)
            if (const auto other = std::exchange(driver[instance.outputs[o]], PinRef{index, o}))
                buses.try_emplace(instance.outputs[o], 1, other->instance)
                    .first->second.push_back(index);
        for (std::uint32_t i = 0; i < instance.inputs.size(); ++i)
            readers[instance.inputs[i]].push_back({index, i});
    }
    const auto refuse_loop = [&](std::uint32_t index) {
        const Instance& instance = netlist.instances[index];
        netlist.locate(instance.line)
            .refuse("a combinational loop runs through the cell "
                    "{} and the net {}; break it with a register",
                    quote(instance.name), quote(netlist.net_names[instance.outputs[0]]));
    };
    std::vector<Edge> edges;
    for (NetId net = first_net; net < netlist.nets(); ++net)
        for (const PinRef reader : readers[net]) {
            if (!driver[net] || !passes_through(netlist.instances[reader.instance], reader.pin))
                continue;
            if (driver[net]->instance == reader.instance) refuse_loop(reader.instance);
            edges.emplace_back(driver[net]->instance, reader.instance);
        }
    // A bus's readers are ordered after its last driver, so that driver must follow all the others.
    for (const auto& [net, drivers] : buses)
        for (std::size_t i = 1; i < drivers.size(); ++i)
            edges.emplace_back(drivers[i - 1], drivers.back());
    for (const auto& component : components_in_order(count, edges)) {
        if (component.size() > 1) refuse_loop(component[0]);
        order.push_back(component[0]);
    }
    find_clock_nets(netlist, *this);
}

std::optional<std::uint32_t> Connectivity::parent_of(const Netlist& netlist,
                                                     std::uint32_t clock) const {
    const std::optional<PinRef>& source = driver[clocks[clock]];
    if (!source) return std::nullopt;
    const Instance& divider = netlist.instances[source->instance];
    const NetId net = divider.inputs[divider.cell->clock_pin()];
    return carries_clock[net] ? std::optional(clock_of[net]) : std::nullopt;
}

void mark_cone(const Netlist& netlist, const Connectivity& wiring, std::vector<bool>& marked) {
    for (auto index = wiring.order.rbegin(); index != wiring.order.rend(); ++index) {
        const Instance& instance = netlist.instances[*index];
        if (!instance.is_clocked() &&
            std::ranges::any_of(instance.outputs, [&](NetId net) { return marked[net]; }))
            for (const NetId net : instance.inputs) marked[net] = true;
    }
}

} // namespace flmagen
