// The energy that --effort high and max save, and how much of the saving remains with placed wires
// or in iverilog.
#include "flows/studies/study.hpp"
#include "flows/tools/tool.hpp"

#include <fmt/format.h>

namespace flmagen {
namespace {

using NamedJobs = std::vector<std::pair<std::string, std::string>>;

/// Each job at --effort high and at --effort max.
std::vector<std::string> with_efforts(const Lab& lab, const NamedJobs& units,
                                      const std::string& more) {
    std::vector<std::string> jobs;
    for (const auto& unit : units)
        for (const char* effort : {"high", "max"})
            jobs.push_back(fmt::format("{} effort={} {}", sized(lab, unit.second), effort, more));
    return jobs;
}

Value change_percent(std::optional<double> before, double after) {
    return before ? Value(100 * (after / *before - 1)) : Value();
}

Value energy_change(const Report& report) {
    return report.optimization && report.energy
               ? change_percent(report.optimization->energy_before_pj, report.energy->total_pj())
               : Value();
}

Table gains_table(const NamedJobs& units, const std::vector<Report>& reports) {
    Table table{"Energy and area at each effort",
                {"Unit", "quick, pJ", "high, pJ", "max, pJ", "high: energy, %", "max: energy, %",
                 "high: area, %", "max: area, %", "Proved"}};
    for (std::size_t i = 0; i < units.size(); ++i) {
        const Report& high = reports[2 * i];
        const Report& max = reports[2 * i + 1];
        const OptimizationReport start = high.optimization.value_or(OptimizationReport());
        table.rows.push_back({units[i].first, value_of(start.energy_before_pj),
                              figures::energy.of(high), figures::energy.of(max),
                              energy_change(high), energy_change(max),
                              change_percent(start.area_before_um2, figures::area(high)),
                              change_percent(start.area_before_um2, figures::area(max)),
                              start.proved && max.optimization && max.optimization->proved});
    }
    return table;
}

Table passes_table(const NamedJobs& units, const std::vector<Report>& reports) {
    Table table{"What each kind of pass saves at max, in % of the energy without the clock nets",
                {"Unit"}};
    const std::vector<std::string> kinds = {"swaps", "pins and sizes", "adders", "resubstitution"};
    table.columns.insert(table.columns.end(), kinds.begin(), kinds.end());
    for (std::size_t i = 0; i < units.size(); ++i) {
        std::map<std::string, double> saved;
        for (const PassReport& pass :
             reports[2 * i + 1].optimization.value_or(OptimizationReport()).passes)
            saved[pass.name] += pass.saved_percent;
        std::vector<Value>& row = table.rows.emplace_back(1, units[i].first);
        for (const std::string& kind : kinds) row.emplace_back(saved[kind]);
    }
    return table;
}

constexpr const char* reading_changes =
    "With --effort high or max, flmagen rewrites the mapped netlist to use less energy. Each "
    "percentage of energy or area is the change from the netlist of the default effort, quick. "
    "Both netlists are measured on the same operands, which are not those that the optimizer was "
    "tuned on.";

Page effort(Lab& lab) {
    NamedJobs units = {{"exp by tables", "exp method=table"}};
    if (!lab.options.quick)
        units.insert(units.end(), {{"exp", "exp I=14 p=28"},
                                   {"log by tables", "log method=table"},
                                   {"float-mul", "float-mul"}});
    const NamedJobs checked = units;
    if (!lab.options.quick)
        units.insert(units.end(), {{"log", "log"},
                                   {"CORDIC exp", lab.cheapest_cordic("cordic-exp")},
                                   {"CORDIC log", lab.cheapest_cordic("cordic-log")}});
    const std::vector<Report> reports = lab.run(with_efforts(lab, units, ""));
    const std::vector<Report> placed = lab.run_placed(with_efforts(lab, checked, ""));
    // iverilog is slow, and both netlists get the same operands, so few are enough.
    const std::vector<Report> by_peer =
        tools::iverilog.find()
            ? lab.run(with_efforts(lab, checked,
                                   lab.options.quick ? "sim=iverilog" : "sim=iverilog ops=1024"))
            : std::vector<Report>(placed.size());
    Table others{"The change in energy when simulated by iverilog or with placed wires, %",
                 {"Unit", "high: iverilog's delays", "max: iverilog's delays", "high: placed",
                  "max: placed"}};
    for (std::size_t i = 0; i < checked.size(); ++i)
        others.rows.push_back({checked[i].first, energy_change(by_peer[2 * i]),
                               energy_change(by_peer[2 * i + 1]), energy_change(placed[2 * i]),
                               energy_change(placed[2 * i + 1])});
    return {"Energy saved by --effort high and max",
            {reading_changes, gains_table(units, reports), others, passes_table(units, reports),
             Lab::provenance(reports)}};
}

} // namespace

Study effort_study() {
    return {"effort", "What --effort high and max save, also with wires and in iverilog", effort};
}

} // namespace flmagen
