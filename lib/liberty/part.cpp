#include "liberty/part.hpp"

#include "base/text.hpp"

#include <algorithm>

namespace flmagen::liberty {
namespace {

/// A pin that appears only in a `when` condition is added to a part only up to this many inputs,
/// since each input doubles the part's states.
constexpr std::size_t most_inputs_for_conditions = 8;

} // namespace

PartDraft::PartDraft(CellSource& source, const PartPlan& plan) : source(source), plan(plan) {
    for (const std::size_t index : plan.pins) take(index);
}

int PartDraft::take(std::size_t index) {
    // A bidirectional pin is the output of one part, and an input of those that read it.
    const bool output = index != no_pin && pin(index).role == PinSource::Role::output &&
                        std::ranges::count(plan.pins, index) > 0;
    std::vector<std::size_t>& taken = output ? outputs : inputs;
    const auto place = static_cast<int>(std::ranges::find(taken, index) - taken.begin());
    if (place == (output ? max_outputs : max_inputs))
        throw std::domain_error(
            fmt::format("one function or stored bit has more than {} inputs or {} outputs",
                        max_inputs, max_outputs));
    if (place == std::ssize(taken)) {
        taken.push_back(index);
        (output ? cell.outputs : cell.inputs).emplace_back().name =
            index == no_pin ? "recorded_level" : pin(index).plain;
        if (source.macro && index != no_pin && !output && pin(index).text("clock") == "true")
            cell.macro_clocks |= 1U << place;
    }
    return place + (output ? first_output_variable : 0);
}

bool PartDraft::has(std::size_t index) const {
    return std::ranges::count(inputs, index) + std::ranges::count(outputs, index) > 0;
}

std::optional<int> PartDraft::state_named(std::string_view name) const {
    const auto found = states.find(name.substr(0, name.find('[')));
    return found == states.end() ? std::nullopt : std::optional(found->second);
}

std::vector<std::size_t> PartDraft::pins_named(std::string_view name) const {
    std::vector<std::size_t> meant = source.list.named(name);
    if (meant.empty()) throw std::domain_error("it refers to the unknown pin " + quote(name));
    return meant;
}

int PartDraft::variable(std::string_view name, std::size_t position) {
    if (const auto state = state_named(name)) return *state;
    const std::vector<std::size_t> meant = pins_named(name);
    if (meant.size() > 1 && position >= meant.size())
        throw std::domain_error("its buses differ in width");
    const std::size_t index = meant[meant.size() > 1 ? position : 0];
    if (pin(index).role == PinSource::Role::internal) {
        if (plan.storage == nullptr && cell.kind != Cell::Kind::clock_gate)
            throw std::domain_error("it refers to the hidden node " + quote(name));
        const Statement* function = pin(index).function();
        const std::optional<int> state =
            function != nullptr
                ? state_named(trim(function->value()))
                : state_named(pin(index).text("internal_node")).value_or(stored_variable);
        if (!state) throw std::domain_error("it refers to the hidden node " + quote(name));
        return *state;
    }
    if (pin(index).role == PinSource::Role::output && !has(index) && !pin(index).is_bidirectional())
        throw std::domain_error("an output depends on another");
    return take(index);
}

Expression PartDraft::parsed(const Statement* text,
                             const std::function<int(std::string_view)>& lookup) const {
    if (text == nullptr || trim(text->value()).empty()) return {};
    try {
        return {text->value(), lookup};
    } catch (const InputError& error) {
        source.header.units.at(*text).refuse("{}", error.what());
    }
}

Expression PartDraft::expression(const Statement* text, std::size_t position) {
    return parsed(text, [&](std::string_view name) { return variable(name, position); });
}

Expression PartDraft::expression(const std::string& text) {
    return {text, [&](std::string_view name) { return variable(name, plan.position); }};
}

Expression PartDraft::condition(const Statement& group, std::size_t position) {
    const Statement* text = group.find("when");
    if (plan.whole) return expression(text, position);
    bool visible = true;
    std::set<std::size_t> more;
    parsed(text, [&](std::string_view name) {
        const std::vector<std::size_t> meant = source.list.named(name);
        if (state_named(name) && name.find('[') == std::string_view::npos) return 0;
        const std::size_t index = meant.size() == 1         ? meant[0]
                                  : position < meant.size() ? meant[position]
                                                            : no_pin;
        if (index != no_pin && has(index)) return 0;
        visible = visible && index != no_pin && pin(index).role == PinSource::Role::input;
        more.insert(index);
        return 0;
    });
    if (visible && (more.empty() || inputs.size() + more.size() <= most_inputs_for_conditions))
        return expression(text, position);
    ignore("conditions across the bits of a cell");
    return {};
}

std::vector<int> PartDraft::related(const Statement& group, const PinSource& from) {
    std::vector<int> variables;
    for (const std::string_view attribute : {"related_pin", "related_bus_pins"})
        for (const std::string& name : split(group.text(attribute), " ,")) {
            std::vector<std::size_t> meant =
                state_named(name) ? std::vector<std::size_t>() : pins_named(name);
            if (meant.empty()) ignore("tables of internal pins");
            if (attribute == "related_pin" && meant.size() > 1 && meant.size() == from.width)
                meant = {meant[from.position]};
            for (const std::size_t index : meant) {
                if (has(index) ||
                    (pin(index).role == PinSource::Role::input && std::ssize(inputs) < max_inputs))
                    variables.push_back(take(index));
                else
                    ignore(pin(index).role == PinSource::Role::internal
                               ? "tables of internal pins"
                               : "arcs across the bits of a cell");
            }
        }
    return variables;
}

} // namespace flmagen::liberty
