#include "liberty/header.hpp"

#include "base/text.hpp"
#include "liberty/audit.hpp"

#include <algorithm>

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

Header::Header(const Statement& library, const std::string& file)
    : group(library), units(library, file) {
    corner.origin = fmt::format("{}:{}", file, library.line);
    corner.time_unit_ps = units.ps;
    corner.load_unit_ff = units.ff;
    read_corner(library, units, corner);
    corner.thresholds = read_thresholds(library, units);
    nominal_v = as_written(
        units.number(library, "nom_voltage", units.volts, static_cast<float>(corner.voltage_v)));
    const auto read_rail = [&](const Statement& rail) {
        if (const auto volts = rail.values.size() == 2 ? to_real(rail.values[1]) : std::nullopt;
            volts && std::abs(*volts * units.volts) < 1e6)
            rails_v[rail.value()] = static_cast<float>(*volts * units.volts);
        else
            units.at(rail).refuse("{} needs a name and a voltage", rail.name);
    };
    for (const Statement& child : library.children) {
        if (child.name == "include_file")
            units.at(child).refuse("include_file is not supported; give the files to --liberty");
        if (child.name == "define" || child.name == "define_group")
            user_defined.insert(child.value());
        if (child.name == "voltage_map") read_rail(child);
        const bool supplies = child.name == "power_supply" ||
                              (child.name == "operating_conditions" &&
                               child.value() == library.text("default_operating_conditions"));
        for (const Statement& rail : child.children)
            if (supplies && rail.name == "power_rail") read_rail(rail);
    }
    ignored = unheeded_in_header(library, user_defined);
}

const Statement* Header::named(const Statement& cell, std::string_view kind,
                               std::string_view name) const {
    for (const Statement* owner : {&cell, &group})
        for (const Statement& child : owner->children)
            if (child.name == kind && child.value() == name) return &child;
    return nullptr;
}

Derating Header::derating(const Statement& cell) const {
    const Statement* own = &group;
    if (const Statement* choice = cell.find("scaling_factors")) {
        own = named(group, "scaling_factors", choice->value());
        if (own == nullptr)
            units.at(*choice).refuse("the scaling_factors {} are not defined",
                                     quote(choice->value()));
    }
    const auto beyond = [&](const char* nominal, double value) {
        return value - as_written(units.number(group, nominal, 1, static_cast<float>(value)));
    };
    const std::array<std::pair<const char*, double>, 3> distances = {
        {{"process", beyond("nom_process", corner.process)},
         {"temp", beyond("nom_temperature", corner.temperature_c)},
         {"volt", (corner.voltage_v - nominal_v) / units.volts}}};
    const auto factor = [&](const std::string& figure) {
        double product = 1;
        for (const auto& [condition, distance] : distances) {
            if (distance == 0) continue;
            const std::string name = fmt::format("k_{}_{}", condition, figure);
            product *= 1 + distance * as_written(units.number(*own, name, 1,
                                                              units.number(group, name, 1)));
        }
        if (product <= 0)
            units.at(*own).refuse("the k-factors scale {} to zero or less at the library's corner",
                                  figure);
        return product;
    };
    const auto by_edge = [&](const std::string& figure) {
        return ByEdge<double>{factor(figure + "_fall"), factor(figure + "_rise")};
    };
    return {.delay = by_edge("cell"),
            .slew = {factor("fall_transition"), factor("rise_transition")},
            .setup = by_edge("setup"),
            .recovery = by_edge("recovery"),
            .hold = by_edge("hold"),
            .removal = by_edge("removal"),
            .pulse_width = std::max(factor("min_pulse_width_high"), factor("min_pulse_width_low")),
            .period = factor("min_period"),
            .capacitance = factor("pin_cap"),
            .energy = factor("internal_power"),
            .leakage = factor("cell_leakage_power")};
}

} // namespace flmagen::liberty
