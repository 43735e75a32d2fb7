// The units that the README leads with: without and with placed wires, and block by block.
#include "flows/studies/study.hpp"

#include <fmt/format.h>

namespace flmagen {
namespace {

/// Blocks with the same description, such as the digits or the stages, are summed into one row.
Table energy_by_block(const std::string& unit, const Report& report) {
    constexpr double least_share = 0.02; // smaller ones are summed as the rest
    std::map<std::string, double> kinds;
    for (const Share& block : report.blocks)
        kinds[block.description.empty() ? block.name : block.description] +=
            block.energy_pj.value_or(0);
    std::vector<std::pair<std::string, double>> sorted(kinds.begin(), kinds.end());
    std::ranges::stable_sort(sorted, std::greater(), [](const auto& kind) { return kind.second; });
    const double total_pj = figures::energy(report);
    Table table{"Energy by block: " + unit, {"Block", "Energy, pJ", "Share, %"}};
    double rest_pj = total_pj;
    for (const auto& [name, pj] : sorted) {
        if (pj < least_share * total_pj) break;
        table.rows.push_back({name, pj, 100 * pj / total_pj});
        rest_pj -= pj;
    }
    table.rows.push_back({"The rest", rest_pj, 100 * rest_pj / total_pj});
    table.total = {"Total", total_pj, 100.0};
    return table;
}

Page headline(Lab& lab) {
    const std::vector<std::pair<std::string, std::string>> units = {
        {"exp, the paper's", "exp I=14 p=28"},
        {"exp by tables", "exp method=table"},
        {"log by tables", "log method=table"},
        {"log32 dot, tables and block", "flma-dot method=table accumulator=block"},
        {"float32 dot, truncated and block", "float-dot product=truncated accumulator=block"},
        {"float32 dot, fused", "float-dot"}};
    std::vector<std::string> jobs(units.size());
    std::ranges::transform(units, jobs.begin(),
                           [&](const auto& unit) { return sized(lab, unit.second); });
    const std::vector<Report> reports = lab.run(jobs);
    const std::vector<Report> with_wires = lab.run_placed(jobs);
    Table table{"Units",
                {"Unit", "Area, um2", "Energy, pJ", "Placed: area, um2", "Placed: energy, pJ",
                 "Wires add, %", "Command"}};
    std::vector<Table> blocks;
    std::vector<double> added;
    for (std::size_t i = 0; i < units.size(); ++i) {
        const Report& bare = reports[i];
        const Report& placed = with_wires[i];
        if (placed.energy)
            added.push_back(100 * (figures::energy(placed) / figures::energy(bare) - 1));
        table.rows.push_back({units[i].first, figures::area.of(bare), figures::energy.of(bare),
                              figures::area.of(placed), figures::energy.of(placed),
                              placed.energy ? Value(added.back()) : Value(), bare.command});
        blocks.push_back(energy_by_block(units[i].first, bare));
    }
    Page page{
        "The headline units, with wires and by block",
        {added.empty()
             ? no_placer_note
             : fmt::format(
                   "Each unit is measured twice: without wire loads, and with wire loads estimated "
                   "from a placement of its cells. The wires add from {:.0f} to {:.0f} % to the "
                   "energy. The tables of energy by block are for the units without wires.",
                   std::ranges::min(added), std::ranges::max(added)),
         table}};
    page.parts.insert(page.parts.end(), blocks.begin(), blocks.end());
    page.parts.emplace_back(Lab::provenance(reports));
    return page;
}

} // namespace

Study headline_study() {
    return {"headline", "The main units with placed wires, and their energy by block", headline};
}

} // namespace flmagen
