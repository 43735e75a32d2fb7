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
    for (const std::uint32_t index : wiring.order) {
        const Instance& instance = netlist.instances[index];
        require(instance.cell->kind != Cell::Kind::latch, instance);
        if (instance.cell->kind == Cell::Kind::clock_gate) continue;
        if (instance.cell->stores()) flip_flops[&instance] = b.flip_flop();
        const CellLogic algebra = algebra_of(instance);
        for (std::size_t o = 0; o < instance.outputs.size(); ++o)
            nets[instance.outputs[o]] = algebra.output(o);
    }
    for (const Cell::Kind kind : {Cell::Kind::clock_gate, Cell::Kind::flip_flop})
        for (const Instance& instance : netlist.instances) {
            const Cell& cell = *instance.cell;
            if (cell.kind != kind) continue;
            const CellLogic algebra = algebra_of(instance);
            const Signal clock = cell.clock.fold(algebra);
            const Signal data = cell.data.fold(algebra);
            require(wiring.carries_clock[instance.inputs[cell.clock_pin()]], instance);
            if (kind == Cell::Kind::clock_gate) {
                require(clock == low, instance);
                nets[instance.outputs[0]] = b.clock_gate(data);
                continue;
            }
            require(clock == high || (!clock.inverted() &&
                                      b.graph().nodes[clock.node()].gate == Gate::clock_gate),
                    instance);
            for (const liberty::Expression* control : {&cell.clear, &cell.preset})
                require(control->empty() || control->fold(algebra) == low, instance);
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
