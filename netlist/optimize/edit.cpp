#include "netlist/optimize/edit.hpp"

#include <algorithm>

namespace flmagen::optimize {
namespace {

bool is_new(NetId net) { return net >= Edit::first_new_net; }

/// Tells an inverter from a buffer. The instance must be a gate with one input.
bool inverts(const Instance& instance) { return instance.cell->outputs[0].function(0); }

bool repeats(const Editor& editor, CellId cell) {
    return editor[cell].inputs.size() == 1 && editor[cell].outputs.size() == 1 &&
           editor.is_logic(cell);
}

bool is_inverter(const Editor& editor, CellId cell) {
    return repeats(editor, cell) && inverts(editor[cell]);
}

template <class Nets>
std::span<const NetId> span_of(const Nets& nets) {
    return {nets.data(), nets.size()};
}

/// Adds the gate to the netlist. If it drives exactly the nets that an existing cell drives, it
/// replaces that cell, and so keeps the cell's name and position. Any other cell that drove one of
/// its outputs is left with that output unconnected.
void place(const Edit::Gate& gate, std::uint32_t block, Editor& editor) {
    for (const NetId net : gate.outputs) {
        const std::optional<PinRef> driver = editor.driver(net);
        if (!driver) continue;
        const Instance& old = editor[driver->instance];
        if (std::is_permutation(old.outputs.begin(), old.outputs.end(), gate.outputs.begin(),
                                gate.outputs.end()))
            return editor.replace(driver->instance, *gate.type, span_of(gate.inputs),
                                  span_of(gate.outputs));
        std::vector<NetId> outputs = old.outputs;
        outputs[driver->pin] = editor.add_net();
        editor.replace(driver->instance, *old.cell, old.inputs, outputs);
    }
    editor.add(*gate.type, span_of(gate.inputs), span_of(gate.outputs), block);
}

} // namespace

bool Edit::fits(const Editor& editor, const IndexSet& changed) const {
    const auto exists = [&](NetId net) {
        return is_new(net) || net < first_net || editor.driver(net) || editor.input_place(net);
    };
    const auto is_as_it_was = [&](NetId net) {
        const std::optional<PinRef> driver = is_new(net) ? std::nullopt : editor.driver(net);
        return is_new(net) || (driver && !changed.contains(driver->instance));
    };
    return !changed.contains(home) && std::ranges::all_of(gates, [&](const Gate& gate) {
        return std::all_of(gate.inputs.begin(), gate.inputs.end(), exists) &&
               std::all_of(gate.outputs.begin(), gate.outputs.end(), is_as_it_was);
    }) && std::ranges::all_of(merges, [&](Merge merge) {
        return is_as_it_was(merge.from) && exists(merge.to);
    });
}

void Edit::apply(Editor& editor) const {
    const std::uint32_t block = editor[home].block;
    boost::container::small_vector<NetId, 8> added;
    const auto number = [&](NetId& net) {
        if (!is_new(net)) return;
        if (net - first_new_net == added.size()) added.push_back(editor.add_net());
        net = added[net - first_new_net];
    };
    for (Gate gate : gates) {
        for (NetId& net : gate.inputs) number(net);
        for (NetId& net : gate.outputs) number(net);
        place(gate, block, editor);
    }
    for (Merge merge : merges) {
        number(merge.to);
        while (!editor.readers(merge.from).empty())
            editor.connect(editor.readers(merge.from).front(), merge.to);
    }
    editor.sweep();
}

std::pair<NetId, bool> root_of(const Editor& editor, NetId net) {
    bool inverted = false;
    for (std::optional<CellId> cell; (cell = editor.logic_behind(net)) && repeats(editor, *cell);) {
        inverted ^= inverts(editor[*cell]);
        net = editor[*cell].inputs[0];
    }
    return {net, inverted};
}

std::optional<CellId> inverter_on(const Editor& editor, NetId net) {
    for (const PinRef reader : editor.readers(net))
        if (is_inverter(editor, reader.instance)) return reader.instance;
    return std::nullopt;
}

NetId Draft::add(const liberty::Cell& type, const InputNets& inputs) {
    edit_.gates.push_back({&type, inputs, {next_net_}});
    return next_net_++;
}

NetId Draft::inverse(NetId net) {
    for (const Edit::Gate& gate : edit_.gates)
        if (gate.type == &inverter_ && gate.inputs[0] == net) return gate.outputs[0];
    if (is_new(net)) return add(inverter_, {net});
    if (const std::optional<PinRef>& driver = editor_.driver(net);
        driver && is_inverter(editor_, driver->instance))
        return editor_[driver->instance].inputs[0];
    if (const std::optional<CellId> cell = inverter_on(editor_, net); cell && cell != edit_.home)
        return editor_[*cell].outputs[0];
    return add(inverter_, {net});
}

void Draft::drive(NetId net, const liberty::Cell& type, const InputNets& inputs) {
    edit_.gates.push_back({&type, inputs, {net}});
}

NetId Draft::drive_inverse(NetId net, const liberty::Cell& type, const InputNets& inputs) {
    const std::optional<CellId> inverter = inverter_on(editor_, net);
    const NetId output = inverter ? editor_[*inverter].outputs[0] : add(type, inputs);
    if (inverter) drive(output, type, inputs);
    if (editor_.readers(net).size() + editor_.output_places(net).size() >
        std::size_t{inverter.has_value()})
        drive(net, inverter_, {output});
    return output;
}

} // namespace flmagen::optimize
