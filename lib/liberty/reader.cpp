#include "liberty/reader.hpp"

#include "base/text.hpp"
#include "liberty/cell_reader.hpp"
#include "liberty/writer.hpp"

#include <algorithm>
#include <cmath>

namespace flmagen::liberty {
namespace {

/// The shortest decimal that the float stands for, so that 0.7 stays 0.7.
double as_written(float value) { return to_real(fmt::format("{}", value)).value_or(value); }

void read_corner(const Statement& source, const Quantities& units, Library& library) {
    const Statement* conditions = &source;
    for (const Statement& child : source.children)
        if (child.name == "operating_conditions" &&
            (conditions == &source || child.value() == source.text("default_operating_conditions")))
            conditions = &child;
    const auto value = [&](const std::string& name, double scale, float absent) {
        const float nominal = units.number(source, "nom_" + name, scale, absent);
        const bool chosen =
            source.find("default_operating_conditions") || !source.find("nom_" + name);
        return as_written(chosen ? units.number(*conditions, name, scale, nominal) : nominal);
    };
    library.voltage_v = value("voltage", units.volts, 0);
    library.temperature_c = value("temperature", 1, 25);
    library.process = value("process", 1, 1);
    if (library.voltage_v <= 0)
        units.at(source).refuse("the library gives no supply voltage (nom_voltage)");
}

Thresholds read_thresholds(const Statement& source, const Quantities& units) {
    Thresholds result;
    const auto read = [&](const std::string& name, ByEdge<float>& percent) {
        percent = {units.number(source, name + "_threshold_pct_fall", 1, percent[fall]),
                   units.number(source, name + "_threshold_pct_rise", 1, percent[rise])};
    };
    read("input", result.input);
    read("output", result.output);
    read("slew_lower", result.slew_low);
    read("slew_upper", result.slew_high);
    result.slew_derate = units.number(source, "slew_derate_from_library", 1, 1);
    return result;
}

} // namespace

Library read_library(const TextStream& stream) {
    const std::string text = read_all(stream, max_file_bytes);
    const Statement source = parse(text, stream.name);
    const Quantities units(source, stream.name);
    Library library;
    library.origin = fmt::format("{}:{}", stream.name, source.line);
    library.time_unit_ps = units.ps;
    library.load_unit_ff = units.ff;
    read_corner(source, units, library);
    library.thresholds = read_thresholds(source, units);
    for (const Statement& child : source.children) {
        if (child.name == "include_file")
            units.at(child).refuse("include_file is not supported; give the files to --liberty");
        if (child.name == "cell" &&
            !library.cells.emplace(child.value(), read_cell(child, source, units)).second)
            units.at(child).refuse("the cell {} is defined twice", quote(child.value()));
    }
    if (library.cells.empty()) units.at(source).refuse("the library has no cells");
    return library;
}

Library merge(std::vector<Library> parts) {
    std::ranges::stable_sort(parts, {},
                             [](const Library& part) { return part.cells.begin()->first; });
    Library whole = std::move(parts.front());
    for (std::size_t i = 1; i < parts.size(); ++i) {
        Library& part = parts[i];
        if (std::abs(part.voltage_v - whole.voltage_v) > 1e-4 ||
            std::abs(part.temperature_c - whole.temperature_c) > 1e-2 ||
            std::abs(part.process - whole.process) > 1e-4)
            throw InputError("{}: this library's corner ({} V, {} C, process {}) is not that of {} "
                             "({} V, {} C, process {}); give files of one corner",
                             part.origin, part.voltage_v, part.temperature_c, part.process,
                             whole.origin, whole.voltage_v, whole.temperature_c, whole.process);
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
