#include "liberty/part_logic.hpp"

#include "base/text.hpp"
#include "liberty/state_table.hpp"

#include <algorithm>

namespace flmagen::liberty {
namespace {

void read_storage(PartDraft& part, const Statement& storage) {
    Cell& cell = part.cell;
    const bool edge = storage.name.starts_with("ff");
    cell.kind = edge ? Cell::Kind::flip_flop : Cell::Kind::latch;
    if (storage.name == "statetable") {
        const LatchFunctions latch = latch_of(storage);
        cell.clock = part.expression(latch.enable);
        cell.data = part.expression(latch.data);
        std::string_view nodes = trim(storage.values[1]);
        const std::size_t gap = std::min(nodes.find_first_of(" ,"), nodes.size());
        part.states[nodes.substr(0, gap)] = stored_variable;
        if (gap < nodes.size())
            part.states[nodes.substr(nodes.find_last_of(" ,") + 1)] = stored_inverse_variable;
    } else {
        for (const std::string second : {"clocked_on_also", "enable_also"})
            if (storage.find(second) != nullptr)
                throw std::domain_error("it has a second clock, " + second);
        for (std::size_t i = 0; i < std::min<std::size_t>(2, storage.values.size()); ++i)
            part.states[storage.values[i]] = i == 0 ? stored_variable : stored_inverse_variable;
        cell.clock =
            part.expression(storage.find(edge ? "clocked_on" : "enable"), part.plan.position);
        cell.data =
            part.expression(storage.find(edge ? "next_state" : "data_in"), part.plan.position);
        cell.clear = part.expression(storage.find("clear"), part.plan.position);
        cell.preset = part.expression(storage.find("preset"), part.plan.position);
    }
    const std::string_view level = storage.text("clear_preset_var1");
    const std::string_view inverse = storage.text("clear_preset_var2");
    cell.stored_if_cleared_and_preset = level == "H";
    if (!cell.clear.empty() && !cell.preset.empty()) {
        if (!level.empty() && level != "H" && level != "L") part.ignore("clear_preset_var1");
        if (!inverse.empty() && inverse != (level == "H" ? "L" : "H"))
            part.ignore("clear_preset_var2");
    }
    const std::uint32_t controls =
        cell.clock.support() | cell.clear.support() | cell.preset.support();
    if (cell.clock.support() == 0 || cell.data.empty() || controls >> max_inputs != 0)
        throw std::domain_error("its storage has no clock or no data pin");
}

/// Uses the clock gate's own latch and output function where the library gives them. Otherwise it
/// infers them from `clock_gating_integrated_cell` and the pins' `clock_gate_*_pin` attributes.
void read_clock_gate(PartDraft& part) {
    Cell& cell = part.cell;
    const std::string_view type = part.source.group.text("clock_gating_integrated_cell");
    if (cell.kind == Cell::Kind::flip_flop || (!cell.stores() && !type.starts_with("latch")))
        return;
    std::string clock;
    std::string tests;
    for (std::size_t i = 0; i < part.inputs.size(); ++i) {
        const PinSource& pin = part.pin(part.inputs[i]);
        if (pin.text("clock_gate_clock_pin") == "true")
            clock = pin.name;
        else if (pin.text("clock_gate_enable_pin") == "true" && cell.gate_enable < 0)
            cell.gate_enable = static_cast<int>(i);
        else
            tests += "|" + pin.name;
    }
    if (clock.empty() || cell.gate_enable < 0 || part.outputs.size() != 1)
        throw std::domain_error(
            "it is a clock gate whose pins are not marked, or with two outputs");
    const bool described = cell.stores();
    cell.kind = Cell::Kind::clock_gate;
    if (described && part.pin(part.outputs[0]).function() != nullptr) return;
    const bool falling = type.starts_with("latch_negedge");
    const bool late_test = type.find("postcontrol") != std::string_view::npos;
    part.states["stored_bit"] = stored_variable;
    if (!described) {
        cell.clock = part.expression((falling ? "" : "!") + clock);
        cell.data = part.expression(part.pin(part.inputs[cell.gate_enable]).name +
                                    (late_test ? "" : tests));
    }
    cell.outputs[0].function = part.expression(
        fmt::format("{}{}(stored_bit{})", clock, falling ? "|!" : "&", late_test ? tests : ""));
}

void read_function(PartDraft& part, const PinSource& from, Pin& pin) {
    Cell& cell = part.cell;
    if (part.source.macro) {
        if (!from.text("three_state").empty()) part.ignore("three_state");
        cell.recorded_input = part.take(no_pin);
        pin.function = {"recorded", [&](std::string_view) { return cell.recorded_input; }};
        return;
    }
    if (pin.function.empty())
        pin.function = from.function() != nullptr
                           ? part.expression(from.function(), from.position)
                           : part.expression(std::string(from.text("internal_node")));
    pin.three_state = part.expression(from.with("three_state").find("three_state"), from.position);
    constexpr std::uint32_t output_bits = (1U << max_outputs) - 1;
    const std::uint32_t beyond_inputs =
        (pin.function.support() | pin.three_state.support()) >> first_output_variable;
    if ((cell.stores() ? beyond_inputs & output_bits : beyond_inputs) != 0)
        throw std::domain_error("an output depends on another, or on a bidirectional pin");
}

} // namespace

void read_logic(PartDraft& part) {
    if (part.source.macro) part.cell.kind = Cell::Kind::macro;
    if (part.plan.storage != nullptr) read_storage(part, *part.plan.storage);
    if (part.plan.whole && !part.source.group.text("clock_gating_integrated_cell").empty())
        read_clock_gate(part);
    for (std::size_t o = 0; o < part.outputs.size(); ++o)
        read_function(part, part.pin(part.outputs[o]), part.cell.outputs[o]);
}

} // namespace flmagen::liberty
