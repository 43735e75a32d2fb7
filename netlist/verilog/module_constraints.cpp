#include "netlist/verilog/module_constraints.hpp"

#include "base/input.hpp"
#include "base/text.hpp"
#include "netlist/verilog/parser.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace flmagen {
namespace {

constexpr std::string_view registers_attribute = "flmagen_multicycle_from";
constexpr std::string_view cycles_attribute = "flmagen_multicycle";
constexpr std::string_view ranges_attribute = "flmagen_ranges";
constexpr int most_slow_cycles = 1000;

/// Removes the label from the start of the text, if it is there.
bool take_label(std::string_view& text, std::string_view label) {
    if (!text.starts_with(label)) return false;
    text.remove_prefix(label.size());
    return true;
}

int cycles_in(std::string_view text) {
    return static_cast<int>(
        std::clamp<std::int64_t>(to_integer(text).value_or(1), 1, most_slow_cycles));
}

/// Parses a range of the form PORT=LEAST..MOST.
void add_range(std::string_view text, ModuleConstraints& found) {
    InputRange range{std::string(take_until(text, "="))};
    if (range.least.set_str(std::string(take_until(text, "..")), 10) == 0 &&
        range.most.set_str(std::string(text), 10) == 0 && range.least <= range.most)
        found.ranges.push_back(range);
}

/// All of flmagen's attribute values are strings, which other tools write back unchanged.
void read_attribute(std::string_view text, ModuleConstraints& found) {
    const std::string_view name = trim(take_until(text, "="));
    take_until(text, "\"");
    const std::string_view value = take_until(text, "\"");
    if (name == registers_attribute) found.slow_registers = value;
    if (name == cycles_attribute) found.slow_cycles = cycles_in(value);
    if (name == ranges_attribute)
        for (const std::string& range : split(value, " ")) add_range(range, found);
}

/// Consumes the consecutive (* ... *) attribute lists at the start of the text.
ModuleConstraints take_attributes(std::string_view& text) {
    ModuleConstraints found;
    while (take_label(text = trim(text), "(*"))
        for (std::string_view list = take_until(text, "*)"); !list.empty();)
            read_attribute(take_until(list, ","), found);
    return found;
}

void add_attributed_modules(std::string_view text, std::vector<ModuleConstraints>& modules) {
    for (std::size_t at = 0; (at = text.find(" flmagen_", at)) != std::string_view::npos; ++at) {
        const std::size_t line = text.rfind('\n', at) + 1;
        std::string_view rest = text.substr(line);
        ModuleConstraints found = take_attributes(rest);
        const bool constrains = found.slow_cycles > 1 || !found.ranges.empty();
        at = std::max({at, static_cast<std::size_t>(rest.data() - text.data()),
                       std::min(text.find('\n', at), text.size())});
        if (!constrains || !take_label(rest, "module")) continue;
        rest = trim(rest);
        found.module = rest.substr(0, rest.find_first_of(" \t\r\n(#;"));
        modules.push_back(found);
    }
}

/// Releases 79742e3 and eebe4e6 wrote the constraints as lines of the comment before a module.
void add_commented_modules(std::string_view text, std::vector<ModuleConstraints>& modules) {
    constexpr std::string_view opening = "// Module ";
    for (take_until(text, opening); !text.empty(); take_until(text, opening)) {
        std::string_view first = take_until(text, "\n");
        if (!take_label(text, "// Made by flmagen ")) continue;
        ModuleConstraints& found = modules.emplace_back();
        found.module = take_until(first, ":");
        for (take_until(text, "\n"); take_label(text, "// ");) {
            std::string_view line = trim(take_until(text, "\n"));
            if (take_label(line, "Input range: ")) add_range(line, found);
            if (!take_label(line, "Paths from the registers ")) continue;
            found.slow_registers = take_until(line, " take ");
            found.slow_cycles = cycles_in(take_until(line, " "));
        }
    }
}

} // namespace

std::string ModuleConstraints::attributes() const {
    std::vector<std::string> list;
    const auto add = [&](std::string_view name, const std::string& value) {
        list.push_back(fmt::format("{} = \"{}\"", name, value));
    };
    if (slow_cycles > 1) {
        add(cycles_attribute, std::to_string(slow_cycles));
        add(registers_attribute, slow_registers);
    }
    std::vector<std::string> texts;
    texts.reserve(ranges.size());
    for (const InputRange& range : ranges)
        texts.push_back(range.port + "=" + range.least.get_str() + ".." + range.most.get_str());
    if (!texts.empty()) add(ranges_attribute, join(texts, " "));
    return list.empty() ? "" : "(* " + join(list, ", ") + " *)\n";
}

std::vector<ModuleConstraints> read_module_constraints(const std::filesystem::path& file) {
    std::vector<ModuleConstraints> modules;
    if (!is_regular_file(file)) return modules;
    const std::string text = read_all(open_text(file), verilog::max_file_bytes);
    add_attributed_modules(text, modules);
    add_commented_modules(text, modules);
    return modules;
}

void ModuleConstraints::apply(const Netlist& netlist, Constraints& constraints) const {
    for (const InputRange& range : ranges)
        if (netlist.name == module &&
            std::ranges::count(netlist.inputs, range.port, &NetPort::name) > 0)
            constraints.ranges.push_back(range);
    if (slow_cycles == 1) return;
    for (const Instance& instance : netlist.instances) {
        if (instance.cell->kind != liberty::Cell::Kind::flip_flop) continue;
        std::uint32_t scope = instance.scope;
        while (scope != 0 && netlist.scopes[scope].module != module)
            scope = netlist.scopes[scope].parent;
        if (netlist.scopes[scope].module == module &&
            matches_pattern(slow_registers,
                            instance.name.substr(netlist.scopes[scope].path.size())))
            for (const NetId net : instance.outputs) constraints.multi_cycle[net] = slow_cycles;
    }
}

} // namespace flmagen
