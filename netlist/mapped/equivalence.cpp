#include "netlist/mapped/equivalence.hpp"

#include "netlist/graph/patterns.hpp"
#include "netlist/mapped/cell_logic.hpp"

namespace flmagen {
namespace {

/// A register's cell, and whether its stored bit is the inverse of the value that both sides share.
struct OpenedCell {
    std::uint32_t instance;
    bool inverted;
};

/// A register is compared on its clock, its data, and the signals that force its value to 0 and to
/// 1.
constexpr std::size_t sinks_per_register = 4;

OpenedCell opened_at(const Netlist& netlist, PinRef output, bool inverted) {
    const liberty::Cell& cell = *netlist.instances[output.instance].cell;
    // A clock gate's output is not a copy of its stored bit. Both netlists use the same cell for
    // it, so its polarity needs no correction.
    const bool pin_inverts =
        cell.kind != liberty::Cell::Kind::clock_gate &&
        cell.outputs[output.pin].function(1U << liberty::stored_inverse_variable);
    return {output.instance, inverted != pin_inverts};
}

/// The cut points other than registers: macros, three-state cells and cells that close loops. Their
/// outputs are not a plain function of their inputs. They are listed in the order of their origins.
std::vector<std::uint32_t> opaque_cells(const Netlist& netlist) {
    std::vector<std::uint32_t> cells;
    for (const auto& [origin, index] : instances_by_origin(netlist))
        if (const Instance& instance = netlist.instances[index];
            instance.cell->kind == liberty::Cell::Kind::macro || instance.loop_pins != 0 ||
            instance.cell->has_three_state())
            cells.push_back(index);
    return cells;
}

/// Builds the combinational logic between the registers. A register that is not in `cells` reads as
/// a free input in the source, and as 0 in the mapped netlist. The comparison therefore fails if
/// mapping lost a register that matters.
Graph opened(const Netlist& netlist, const Connectivity& wiring,
             const std::vector<OpenedCell>& cells, bool is_source) {
    Builder b;
    Word nets(netlist.nets());
    nets[1] = high;
    std::vector<NetId> inputs = all_bits(netlist.inputs);
    if (netlist.clock) inputs.push_back(netlist.clock->bits[0]);
    for (const NetId net : inputs) nets[net] = b.input("", 1)[0];
    const Signal unlisted = b.input("", 1)[0];
    Word stored(netlist.instances.size(), is_source ? unlisted : low);
    for (const OpenedCell& cell : cells)
        stored[cell.instance] = b.input("", 1)[0].inverted_if(cell.inverted);
    const std::vector<std::uint32_t> opaque = opaque_cells(netlist);
    std::vector<bool> is_opaque(netlist.instances.size());
    for (const std::uint32_t index : opaque) {
        is_opaque[index] = true;
        for (const NetId net : netlist.instances[index].outputs) nets[net] = b.input("", 1)[0];
    }
    for (const std::uint32_t index : wiring.order) {
        if (is_opaque[index]) continue;
        const Instance& instance = netlist.instances[index];
        const CellLogic logic(b, instance, nets, stored[index]);
        for (std::size_t o = 0; o < instance.outputs.size(); ++o)
            nets[instance.outputs[o]] = logic.output(o);
    }
    Word sinks;
    for (const NetId net : all_bits(netlist.outputs)) sinks.push_back(nets[net]);
    for (const auto [index, inverted] : cells) {
        const liberty::Cell& cell = *netlist.instances[index].cell;
        const CellLogic logic(b, netlist.instances[index], nets, stored[index]);
        const Signal clear = logic(cell.clear);
        const Signal preset = logic(cell.preset);
        const Signal to_zero = b.both(clear, cell.stored_if_cleared_and_preset ? !preset : high);
        const Signal to_one = b.both(preset, !to_zero);
        sinks.insert(sinks.end(), {logic(cell.clock), logic(cell.data).inverted_if(inverted),
                                   inverted ? to_one : to_zero, inverted ? to_zero : to_one});
    }
    for (const std::uint32_t index : opaque)
        for (const NetId net : netlist.instances[index].inputs) sinks.push_back(nets[net]);
    b.output("", sinks);
    return b.graph();
}

} // namespace

std::optional<std::string> first_difference(const Netlist& source, const Netlist& mapped,
                                            const std::vector<MappedRegister>& registers) {
    const std::vector<NetId> outputs = all_bits(source.outputs);
    if (all_bits(source.inputs).size() != all_bits(mapped.inputs).size() ||
        outputs.size() != all_bits(mapped.outputs).size() ||
        source.clock.has_value() != mapped.clock.has_value() ||
        opaque_cells(source).size() != opaque_cells(mapped).size())
        return source.name;
    const std::array<Connectivity, 2> wiring = {Connectivity(source), Connectivity(mapped)};
    std::array<std::vector<OpenedCell>, 2> cells;
    for (const MappedRegister& held : registers) {
        const std::optional<PinRef> ours = wiring[0].driver[held.origin];
        const std::optional<PinRef> theirs = wiring[1].driver[held.output];
        if (!ours || !theirs ||
            source.instances[ours->instance].cell->kind !=
                mapped.instances[theirs->instance].cell->kind)
            return source.net_names[held.origin];
        cells[0].push_back(opened_at(source, *ours, false));
        cells[1].push_back(opened_at(mapped, *theirs, held.inverted));
    }
    const Graph one = opened(source, wiring[0], cells[0], true);
    const Graph other = opened(mapped, wiring[1], cells[1], false);
    const std::optional<std::size_t> sink = differing_sink({one, {}}, {other, {}});
    if (!sink) return std::nullopt;
    std::size_t end = outputs.size() + sinks_per_register * registers.size();
    if (*sink >= end)
        for (const std::uint32_t index : opaque_cells(source))
            if (*sink < (end += source.instances[index].inputs.size()))
                return source.instances[index].name;
    return source.net_names[*sink < outputs.size()
                                ? outputs[*sink]
                                : registers[(*sink - outputs.size()) / sinks_per_register].origin];
}

} // namespace flmagen
