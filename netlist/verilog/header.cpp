#include "netlist/verilog/header.hpp"

#include "base/input.hpp"
#include "base/text.hpp"
#include "netlist/verilog/parser.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace flmagen {
namespace {

constexpr std::string_view module_label = "Module ";
constexpr std::string_view maker_label = "Made by flmagen ";
constexpr std::string_view range_label = "Input range: ";
constexpr std::string_view slow_label = "Paths from the registers ";
constexpr std::string_view cycles_label = " take ";
constexpr int most_slow_cycles = 1000;

/// Removes the label from the start of the line, if it is there.
bool take_label(std::string_view& line, std::string_view label) {
    if (!line.starts_with(label)) return false;
    line.remove_prefix(label.size());
    return true;
}

void read_constraint(std::string_view line, ModuleHeader& header) {
    if (take_label(line, slow_label)) {
        header.slow_registers = take_until(line, cycles_label);
        header.slow_cycles = static_cast<int>(std::clamp<std::int64_t>(
            to_integer(take_until(line, " ")).value_or(1), 1, most_slow_cycles));
    } else if (take_label(line, range_label)) {
        InputRange range{std::string(take_until(line, "="))};
        if (range.least.set_str(std::string(take_until(line, "..")), 10) == 0 &&
            range.most.set_str(std::string(line), 10) == 0 && range.least <= range.most)
            header.ranges.push_back(range);
    }
}

} // namespace

std::string write_header(const ModuleHeader& header, const std::string& summary,
                         const std::string& made_by, const std::string& notes) {
    std::string text = fmt::format("{}{}: {}.\n{}{}\n{}", module_label, header.module, summary,
                                   maker_label, made_by, notes);
    if (header.slow_cycles > 1)
        text += fmt::format("{}{}{}{} cycles; see the SDC file.\n", slow_label,
                            header.slow_registers, cycles_label, header.slow_cycles);
    for (const InputRange& range : header.ranges)
        text += fmt::format("{}{}={}..{}\n", range_label, range.port, range.least.get_str(),
                            range.most.get_str());
    return text;
}

std::vector<ModuleHeader> read_headers(const std::filesystem::path& file) {
    std::vector<ModuleHeader> headers;
    if (!is_regular_file(file)) return headers;
    const std::string text = read_all(open_text(file), verilog::max_file_bytes);
    const std::string opening = "// " + std::string(module_label);
    for (std::size_t at = text.find(opening); at != std::string::npos;
         at = text.find(opening, at + 1)) {
        std::string_view rest = std::string_view(text).substr(at + opening.size());
        const std::string first(take_until(rest, "\n"));
        if (!take_label(rest, "// ") || !take_label(rest, maker_label)) continue;
        ModuleHeader& header = headers.emplace_back(ModuleHeader{first.substr(0, first.find(':'))});
        for (take_until(rest, "\n"); take_label(rest, "// ");)
            read_constraint(trim(take_until(rest, "\n")), header);
    }
    return headers;
}

void apply_header(const ModuleHeader& header, const Netlist& netlist, Constraints& constraints) {
    for (const InputRange& range : header.ranges)
        if (netlist.name == header.module &&
            std::ranges::count(netlist.inputs, range.port, &NetPort::name) > 0)
            constraints.ranges.push_back(range);
    if (header.slow_cycles == 1) return;
    for (const Instance& instance : netlist.instances) {
        if (instance.cell->kind != liberty::Cell::Kind::flip_flop) continue;
        std::uint32_t scope = instance.scope;
        while (scope != 0 && netlist.scopes[scope].module != header.module)
            scope = netlist.scopes[scope].parent;
        if (netlist.scopes[scope].module == header.module &&
            matches_pattern(header.slow_registers,
                            instance.name.substr(netlist.scopes[scope].path.size())))
            for (const NetId net : instance.outputs)
                constraints.multi_cycle[net] = header.slow_cycles;
    }
}

} // namespace flmagen
