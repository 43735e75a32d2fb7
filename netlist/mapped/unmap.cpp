#include "netlist/mapped/unmap.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "liberty/catalog.hpp"
#include "netlist/graph/builder.hpp"

#include <algorithm>

namespace flmagen {
namespace {

using liberty::Cell;

struct GateAlgebra {
    Builder& b;
    std::array<Signal, 32> variables{};

    [[nodiscard]] Signal variable(int index) const { return variables[index]; }
    static Signal constant(bool value) { return Signal::constant(value); }
    static Signal invert(Signal a) { return !a; }
    [[nodiscard]] Signal both(Signal x, Signal y) const { return b.both(x, y); }
    [[nodiscard]] Signal either(Signal x, Signal y) const { return b.either(x, y); }
    [[nodiscard]] Signal differ(Signal x, Signal y) const { return b.differ(x, y); }
};

/// Sums and carries become single nodes, which a library's sum of products would not.
Signal output_of(const Cell& cell, std::size_t output, const GateAlgebra& algebra) {
    const auto& in = algebra.variables;
    if (!cell.stores() && cell.inputs.size() == 3) {
        const liberty::Truth truth = liberty::truth_of(cell, output);
        if (truth == 0x96 || truth == 0x69)
            return algebra.b.full_adder(in[0], in[1], in[2]).sum.inverted_if(truth == 0x69);
        if (truth == 0xe8 || truth == 0x17)
            return algebra.b.majority(in[0], in[1], in[2]).inverted_if(truth == 0x17);
    }
    return cell.outputs[output].function.fold(algebra);
}

} // namespace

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
        GateAlgebra algebra{b};
        for (std::size_t i = 0; i < instance.inputs.size(); ++i)
            algebra.variables[i] = nets[instance.inputs[i]];
        if (instance.cell->kind == Cell::Kind::flip_flop) {
            const Signal held = flip_flops.at(&instance);
            algebra.variables[liberty::stored_variable] = held;
            algebra.variables[liberty::stored_inverse_variable] = !held;
        }
        return algebra;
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
        const GateAlgebra algebra = algebra_of(instance);
        for (std::size_t o = 0; o < instance.outputs.size(); ++o)
            nets[instance.outputs[o]] = output_of(*instance.cell, o, algebra);
    }
    for (const Cell::Kind kind : {Cell::Kind::clock_gate, Cell::Kind::flip_flop})
        for (const Instance& instance : netlist.instances) {
            const Cell& cell = *instance.cell;
            if (cell.kind != kind) continue;
            const GateAlgebra algebra = algebra_of(instance);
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
            b.connect(algebra.variables[liberty::stored_variable], data, clock);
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
