#include "liberty/reader.hpp"

#include "base/text.hpp"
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
    std::ranges::stable_sort(parts, {},
                             [](const Library& part) { return part.cells.begin()->first; });
    Library whole = std::move(parts.front());
    for (std::size_t i = 1; i < parts.size(); ++i) {
        Library& part = parts[i];
        if (!same_corner(part, whole))
            throw InputError("{}: this library's corner ({} V, {} C, process {}) is not that of {} "
                             "({} V, {} C, process {}); give files of one corner",
                             part.origin, part.voltage_v, part.temperature_c, part.process,
                             whole.origin, whole.voltage_v, whole.temperature_c, whole.process);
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
