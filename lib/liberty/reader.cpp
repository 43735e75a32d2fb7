#include "liberty/reader.hpp"

#include "base/text.hpp"
#include "liberty/catalog.hpp"
#include "liberty/cell_reader.hpp"
#include "liberty/writer.hpp"

#include <algorithm>
#include <cmath>

namespace flmagen::liberty {
namespace {

void ignore(Cell& cell, const std::string& what) {
    cell.ignored.insert(what);
    for (Cell& part : cell.parts) part.ignored.insert(what);
}

bool same_corner(const Library& a, const Library& b) {
    constexpr double same_temperature_c = 1e-2;
    constexpr double same_process = 1e-4;
    return std::abs(a.voltage_v - b.voltage_v) <= same_voltage_v &&
           std::abs(a.temperature_c - b.temperature_c) <= same_temperature_c &&
           std::abs(a.process - b.process) <= same_process;
}

std::string corner_of(const Library& library) {
    return fmt::format("{} V, {} C, process {}", library.voltage_v, library.temperature_c,
                       library.process);
}

/// Marks a cell from a file of another corner. It keeps that file's values, and its outputs swing
/// to that file's supply voltage.
void keep_own_corner(Cell& cell, const Library& own) {
    cell.other_corner = corner_of(own);
    for (Pin& output : cell.outputs)
        if (output.swing_v == 0) output.swing_v = static_cast<float>(own.voltage_v);
    for (Cell& part : cell.parts) keep_own_corner(part, own);
}

} // namespace

Library read_library(const TextStream& stream) {
    const std::string text = read_all(stream, max_file_bytes);
    Statement source = parse(text, stream.name);
    std::vector<Statement> cells;
    std::set<std::string_view> scaled;
    for (Statement& child : std::exchange(source.children, {})) {
        if (child.name == "scaled_cell")
            scaled.insert(child.value());
        else
            (child.name == "cell" ? cells : source.children).push_back(std::move(child));
    }
    const Header header(source, stream.name);
    Library library = header.corner;
    for (const Statement& group : cells) {
        const auto [entry, added] = library.cells.emplace(group.value(), read_cell(group, header));
        if (!added)
            entry->second = faulty_cell(
                group.value(), fmt::format("{}:{}: it is defined twice", stream.name, group.line));
        if (scaled.contains(group.value())) ignore(entry->second, "scaled_cell");
    }
    if (library.cells.empty()) header.units.at(source).refuse("the library has no cells");
    return library;
}

Library merge(std::vector<Library> parts) {
    std::ranges::stable_sort(parts, {}, [](const Library& part) {
        return std::pair(-std::ssize(synthesis_cells(part)), part.cells.begin()->first);
    });
    Library whole = std::move(parts.front());
    for (std::size_t i = 1; i < parts.size(); ++i) {
        Library& part = parts[i];
        if (!same_corner(part, whole)) {
            if (!synthesis_cells(part).empty())
                throw InputError("{}: this library's corner ({}) is not that of {} ({}); give "
                                 "standard cells of one corner",
                                 part.origin, corner_of(part), whole.origin, corner_of(whole));
            for (auto& entry : part.cells) keep_own_corner(entry.second, part);
        }
        if (part.thresholds != whole.thresholds)
            for (auto& [name, cell] : part.cells)
                if (!whole.cells.contains(name))
                    ignore(cell, "thresholds that differ between the files");
        whole.cells.merge(part.cells);
        for (const auto& [name, twin] : part.cells)
            if (write_library(whole, {&twin}) != write_library(whole, {whole.find(name)}))
                throw InputError("{}: the cell {} is also in another file, with other figures; "
                                 "give only one of them",
                                 part.origin, quote(name));
    }
    return whole;
}

} // namespace flmagen::liberty
