#include "liberty/pins.hpp"

#include "base/text.hpp"

#include <algorithm>

namespace flmagen::liberty {
namespace {

/// The names of a bus's bits, from the left index to the right. Empty if an index is out of range
/// or there are too many bits.
std::vector<std::string> indexed_names(std::string_view bus, std::int64_t left,
                                       std::int64_t right) {
    constexpr std::int64_t largest_index = 1 << 30;
    std::vector<std::string> names;
    if (std::min(left, right) < 0 || std::max(left, right) > largest_index ||
        std::cmp_greater_equal(std::abs(left - right), max_cell_pins))
        return names;
    for (std::int64_t i = 0; i <= std::abs(left - right); ++i)
        names.push_back(fmt::format("{}[{}]", bus, left < right ? left + i : left - i));
    return names;
}

} // namespace

const Statement& PinSource::with(std::string_view attribute) const {
    for (const Statement* group : groups)
        if (group->find(attribute) != nullptr) return *group;
    return *groups.front();
}

const Statement* PinSource::function() const {
    for (const std::string_view attribute : {"function", "state_function"})
        if (!trim(text(attribute)).empty()) return with(attribute).find(attribute);
    return nullptr;
}

bool PinSource::is_bus_keeper() const {
    return text("direction") == "inout" &&
           (text("driver_type") == "bus_hold" || trim(text("three_state")) == "1");
}

PinList::PinList(const Statement& cell, const Header& header) : cell_(cell), header_(header) {
    for (const Statement& child : cell.children) {
        if (child.name == "pin")
            for (const std::string_view name : child.values) add(std::string(name), child, 0, 0);
        if (child.name == "bus") add_set(child, bits_of(child));
        if (child.name != "bundle") continue;
        const Statement* members = child.find("members");
        if (members == nullptr) header.units.at(child).refuse("the bundle has no members");
        add_set(child, {members->values.begin(), members->values.end()});
    }
    std::set<std::string> taken;
    for (PinSource& pin : pins) {
        assign_role(pin);
        pin.plain = pin.name;
        std::erase(pin.plain, ']');
        std::ranges::replace_if(pin.plain, std::not_fn(is_word_character), '_');
        if (pin.plain.empty() || is_digit(pin.plain[0])) pin.plain.insert(0, "pin");
        while ((pin.plain != pin.name && by_name_.contains(pin.plain)) ||
               !taken.insert(pin.plain).second)
            pin.plain += '_';
        if (pin.role == PinSource::Role::internal) continue;
        const bool in_bus = pin.groups.back()->name == "bus";
        const std::string port(in_bus ? pin.groups.back()->value() : pin.name);
        if (ports.empty() || ports.back().name != port) ports.push_back({port, {}, {}, in_bus});
        ports.back().written.insert(ports.back().written.begin(), pin.name);
        ports.back().pins.insert(ports.back().pins.begin(), pin.plain);
    }
}

void PinList::add(const std::string& name, const Statement& group, std::size_t position,
                  std::size_t width) {
    if (pins.size() == max_cell_pins)
        header_.units.at(group).refuse("the cell has more than the limit of {} pins",
                                       max_cell_pins);
    if (!by_name_.emplace(name, std::vector{pins.size()}).second)
        header_.units.at(group).refuse("the pin {} is defined twice", quote(name));
    pins.push_back({name, "", {&group}, position, width});
}

void PinList::add_set(const Statement& group, const std::vector<std::string>& members) {
    std::vector<std::size_t> indices;
    for (const std::string& member : members) {
        add(member, group, indices.size(), members.size());
        indices.push_back(pins.size() - 1);
    }
    by_name_.emplace(group.value(), indices);
    for (const Statement& child : group.children) {
        if (child.name != "pin") continue;
        for (const std::string_view name : child.values) {
            const std::vector<std::size_t> meant = named(name);
            if (meant.empty())
                header_.units.at(child).refuse("the {} {} has no pin {}", group.name,
                                               quote(group.value()), quote(name));
            for (const std::size_t index : meant)
                pins[index].groups.insert(pins[index].groups.begin(), &child);
        }
    }
}

std::vector<std::string> PinList::bits_of(const Statement& bus) const {
    const Statement* type = header_.named(cell_, "type", bus.text("bus_type"));
    if (type == nullptr)
        header_.units.at(bus).refuse("the bus_type {} is not defined", quote(bus.text("bus_type")));
    const auto index = [&](const char* name) {
        return static_cast<std::int64_t>(header_.units.number(*type, name, 1));
    };
    std::int64_t left = index("bit_from");
    std::int64_t right = index("bit_to");
    if (left == 0 && right == 0 && index("bit_width") > 1)
        (type->text("downto") == "true" ? left : right) = index("bit_width") - 1;
    std::vector<std::string> names = indexed_names(bus.value(), left, right);
    if (names.empty())
        header_.units.at(*type).refuse("a bus needs indices from 0 up, and at most {} bits",
                                       max_cell_pins);
    return names;
}

void PinList::assign_role(PinSource& pin) const {
    const std::string_view direction = pin.text("direction");
    if (direction == "internal")
        pin.role = PinSource::Role::internal;
    else if (pin.is_bus_keeper())
        pin.role = PinSource::Role::input;
    else if (direction == "output" || (direction == "inout" && (pin.function() != nullptr ||
                                                                !pin.text("three_state").empty())))
        pin.role = PinSource::Role::output;
    else if (direction != "input" && direction != "inout")
        header_.units.at(*pin.groups.front())
            .refuse("the pin {} has no direction", quote(pin.name));
}

std::vector<std::size_t> PinList::named(std::string_view name) const {
    if (const auto found = by_name_.find(name); found != by_name_.end()) return found->second;
    const std::vector<std::string> words = split(name, "[:]");
    std::vector<std::size_t> indices;
    if (words.size() != 3) return indices;
    for (const std::string& bit : indexed_names(words[0], to_integer(words[1]).value_or(-1),
                                                to_integer(words[2]).value_or(-1))) {
        const auto found = by_name_.find(bit);
        if (found == by_name_.end() || found->second.size() != 1) return {};
        indices.push_back(found->second[0]);
    }
    return indices;
}

} // namespace flmagen::liberty
