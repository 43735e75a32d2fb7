#include "liberty/cell_reader.hpp"

#include "base/text.hpp"
#include "liberty/audit.hpp"
#include "liberty/part_reader.hpp"

#include <algorithm>

namespace flmagen::liberty {
namespace {

/// The cell's storage groups. A statetable is used only if the cell has no ff or latch group, or
/// bank of them.
std::vector<const Statement*> storage_of(const Statement& cell) {
    std::vector<const Statement*> groups;
    for (const Statement& child : cell.children)
        if (child.name == "ff" || child.name == "latch" || child.name == "ff_bank" ||
            child.name == "latch_bank")
            groups.push_back(&child);
    if (const Statement* table = cell.find("statetable"); table != nullptr && groups.empty())
        groups.push_back(table);
    return groups;
}

std::vector<std::size_t> pins_in_role(const CellSource& source, PinSource::Role role) {
    std::vector<std::size_t> indices;
    for (std::size_t i = 0; i < source.list.pins.size(); ++i)
        if (source.list.pins[i].role == role) indices.push_back(i);
    return indices;
}

bool is_macro(const CellSource& source) {
    if (!source.group.text("clock_gating_integrated_cell").empty()) return false;
    return source.group.find("memory") != nullptr ||
           std::ranges::any_of(source.list.pins, [&](const PinSource& pin) {
               return pin.role == PinSource::Role::output && pin.function() == nullptr &&
                      (pin.text("internal_node").empty() ||
                       source.group.find("statetable") == nullptr);
           });
}

/// The storage group that an output's function refers to, or null if there is none.
const Statement* storage_behind(const PinSource& output,
                                const std::vector<const Statement*>& storage) {
    const Statement* function = output.function();
    for (const std::string& word :
         split(function != nullptr ? function->value() : output.text("internal_node"),
               " \t\n\\()[]!'&*|+^"))
        for (const Statement* group : storage)
            for (std::size_t i = group->name == "statetable" ? 1 : 0;
                 i < std::min<std::size_t>(2, group->values.size()); ++i)
                if (std::ranges::count(split(group->values[i], " ,"), word) > 0) return group;
    return nullptr;
}

/// Plans one part for each stored bit, together with its outputs, and one for each other output.
std::vector<PartPlan> plan_outputs(const CellSource& source,
                                   const std::vector<const Statement*>& storage) {
    std::vector<PartPlan> plans;
    std::map<std::pair<const Statement*, std::size_t>, std::size_t> by_bit;
    for (const std::size_t index : pins_in_role(source, PinSource::Role::output)) {
        const PinSource& pin = source.list.pins[index];
        const Statement* stored = source.macro ? nullptr : storage_behind(pin, storage);
        const bool bank = stored != nullptr && stored->name.ends_with("_bank");
        if (bank && pin.width == 0)
            throw std::domain_error("its bank has an output outside any bus or bundle");
        const std::size_t position = bank ? pin.position : 0;
        const std::size_t place =
            stored == nullptr ? plans.size()
                              : by_bit.try_emplace({stored, position}, plans.size()).first->second;
        if (place == plans.size()) plans.push_back({.storage = stored, .position = position});
        plans[place].pins.push_back(index);
    }
    return plans;
}

Cell read_parts(CellSource& source) {
    const std::vector<const Statement*> storage = storage_of(source.group);
    const std::vector<std::size_t> inputs = pins_in_role(source, PinSource::Role::input);
    const std::vector<std::size_t> outputs = pins_in_role(source, PinSource::Role::output);
    const auto is_simple = [&](const PinSource& pin) {
        return pin.width == 0 && pin.plain == pin.name &&
               (outputs.size() == 1 || !pin.is_bidirectional());
    };
    source.macro = is_macro(source);
    if (!source.macro && storage.size() <= 1 && std::ssize(inputs) <= max_inputs &&
        std::ssize(outputs) <= max_outputs && std::ranges::all_of(source.list.pins, is_simple)) {
        PartPlan plan{.pins = inputs,
                      .storage = storage.empty() ? nullptr : storage[0],
                      .whole = true,
                      .first = true};
        plan.pins.insert(plan.pins.end(), outputs.begin(), outputs.end());
        return read_part(source, plan);
    }
    if (!source.group.text("clock_gating_integrated_cell").empty())
        throw std::domain_error(
            "it is a clock gate with buses, or with several outputs or latches");
    Cell cell;
    cell.kind = Cell::Kind::composite;
    cell.ports = source.list.ports;
    const auto add = [&](PartPlan plan) {
        plan.first = cell.parts.empty();
        cell.parts.push_back(read_part(source, plan));
    };
    for (const PartPlan& plan : plan_outputs(source, storage)) add(plan);
    for (const std::size_t input : inputs)
        if (!source.claimed[input]) add({.pins = {input}});
    if (cell.parts.empty()) add({});
    return cell;
}

Cell read_whole(const Statement& group, const Header& header) {
    if (group.value().empty() || !std::ranges::all_of(group.value(), is_word_character))
        throw std::domain_error("its name is not a plain identifier");
    CellSource source(group, header);
    Cell cell = read_parts(source);
    cell.name = group.value();
    cell.area_um2 = header.units.number(group, "area", 1);
    if (cell.area_um2 < 0) header.units.at(*group.find("area")).refuse("the area is negative");
    for (const char* special : {"dont_use", "is_isolation_cell", "is_level_shifter", "always_on",
                                "pad_cell", "is_macro_cell"})
        cell.dont_use = cell.dont_use || group.text(special) == "true";
    for (const Statement& child : group.children) {
        if (child.name != "pg_pin") continue;
        cell.supply_pins.emplace_back(child.value());
        if (child.text("pg_type").ends_with("ground") || child.text("pg_type").ends_with("pwell"))
            cell.ground_pins.emplace_back(child.value());
    }
    cell.hold_ps = header.units.number(group, hold_attribute, header.units.ps, cell.hold_ps);
    cell.ignored = header.ignored;
    cell.ignored.merge(source.ignored);
    cell.ignored.merge(unheeded_in_cell(group, header.user_defined));
    for (const PinSource& pin : source.list.pins)
        for (const std::string_view kind : {"timing", "internal_power"})
            if (pin.role == PinSource::Role::internal && pin.with(kind).find(kind) != nullptr)
                cell.ignored.insert("tables of internal pins");
    for (int index = 0; Cell & part : cell.parts) {
        part.name = fmt::format("{}__{}", cell.name, index);
        part.whole = cell.name;
        part.area_um2 = index == 0 ? cell.area_um2 : 0;
        part.ignored = cell.ignored;
        part.part = index++;
    }
    return cell;
}

} // namespace

Cell faulty_cell(std::string_view name, const std::string& reason) {
    Cell cell;
    cell.name = name;
    cell.kind = Cell::Kind::unsupported;
    cell.unsupported_because = reason;
    cell.faulty = true;
    return cell;
}

Cell read_cell(const Statement& cell, const Header& header) {
    Cell marked;
    try {
        return read_whole(cell, header);
    } catch (const InputError& fault) {
        marked = faulty_cell(cell.value(), fault.what());
    } catch (const std::domain_error& reason) {
        marked = faulty_cell(cell.value(), reason.what());
        marked.faulty = false;
    }
    // A netlist that uses the cell is refused, but its area can still be reported.
    marked.area_um2 = std::max(0.0, to_real(cell.text("area")).value_or(0));
    return marked;
}

} // namespace flmagen::liberty
