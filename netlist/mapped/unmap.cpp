#include "netlist/mapped/unmap.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "netlist/mapped/cell_logic.hpp"

#include <algorithm>

namespace flmagen {

using liberty::Cell;

Unmapped unmap(const Netlist& netlist) {
    const Connectivity wiring(netlist);
    Builder b;
    Unmapped result;
    Word& nets = result.nets;
    nets.resize(netlist.nets());
    nets[1] = high;
    if (netlist.clock) nets[netlist.clock->bits[0]] = high;
    for (const NetPort& port : netlist.inputs) {
        const Word bits = b.input(port.name, static_cast<int>(port.bits.size()));
        for (std::size_t i = 0; i < bits.size(); ++i) nets[port.bits[i]] = bits[i];
    }
    std::map<const Instance*, Signal> flip_flops;
    const auto algebra_of = [&](const Instance& instance) {
        const bool held = instance.cell->kind == Cell::Kind::flip_flop;
        return CellLogic(b, instance, nets, held ? flip_flops.at(&instance) : low);
    };
    const auto require = [](bool condition, const Instance& instance) {
        if (!condition)
            throw RunError("the mapped cell {} is not clocked as the generated register is",
                           quote(instance.name));
    };
    const auto is_in_clock = [&](const Instance& instance) {
        return instance.cell->kind == Cell::Kind::clock_gate || wiring.repeats_clock(instance);
    };
    for (const std::uint32_t index : wiring.order) {
        const Instance& instance = netlist.instances[index];
        require(instance.cell->kind != Cell::Kind::latch, instance);
        if (is_in_clock(instance)) continue;
        if (instance.cell->stores()) flip_flops[&instance] = b.flip_flop();
        const CellLogic algebra = algebra_of(instance);
        for (std::size_t o = 0; o < instance.outputs.size(); ++o)
            nets[instance.outputs[o]] = algebra.output(o);
    }
    const auto clock_and_data = [&](const Instance& instance) {
        const Cell& cell = *instance.cell;
        const CellLogic algebra = algebra_of(instance);
        require(wiring.carries_clock[instance.inputs[cell.clock_pin()]], instance);
        return std::pair{cell.clock.fold(algebra), cell.data.fold(algebra)};
    };
    // Clock buffers and clock gates come after the logic, since an enable may depend on any of it.
    for (const std::uint32_t index : wiring.order) {
        const Instance& instance = netlist.instances[index];
        if (wiring.repeats_clock(instance)) {
            nets[instance.outputs[0]] = algebra_of(instance).output(0);
        } else if (is_in_clock(instance)) {
            const auto [clock, enable] = clock_and_data(instance);
            require(clock == low, instance);
            nets[instance.outputs[0]] = b.clock_gate(enable);
        }
    }
    for (const Instance& instance : netlist.instances) {
        const Cell& cell = *instance.cell;
        if (cell.kind != Cell::Kind::flip_flop) continue;
        const auto [clock, data] = clock_and_data(instance);
        require(clock == high ||
                    (!clock.inverted() && b.graph().nodes[clock.node()].gate == Gate::clock_gate),
                instance);
        for (const liberty::Expression* control : {&cell.clear, &cell.preset})
            require(control->empty() || control->fold(algebra_of(instance)) == low, instance);
        b.connect(flip_flops.at(&instance), data, clock);
    }
    for (const NetPort& port : netlist.outputs) {
        Word bits;
        for (const NetId net : port.bits) bits.push_back(nets[net]);
        b.output(port.name, bits);
    }
    result.graph = b.graph();
    return result;
}

} // namespace flmagen
