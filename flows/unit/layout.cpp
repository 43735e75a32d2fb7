#include "flows/unit/layout.hpp"

#include "flows/handover/orfs.hpp"
#include "flows/handover/routed.hpp"
#include "flows/results/breakdown.hpp"
#include "flows/unit/verify.hpp"
#include "flows/unit/workload.hpp"
#include "netlist/mapped/unmap.hpp"
#include "reports/pictures.hpp"
#include "reports/svg.hpp"

#include <numeric>

namespace flmagen {
namespace {

/// One for each instance.
std::vector<PlacedCell> placed_cells(const Routed& routed) {
    const double height_um = routed.def.row_height_um;
    std::vector<PlacedCell> cells;
    for (const Instance& instance : routed.mapped.netlist.instances) {
        const auto corner = routed.def.corners.find(instance.name);
        if (corner == routed.def.corners.end()) return {};
        const double width_um = instance.cell->area_um2 / height_um;
        cells.push_back({instance.name, corner->second.x_um + width_um / 2,
                         corner->second.y_um + height_um / 2, width_um, height_um});
    }
    return cells;
}

void report_wiring(LayoutReport& layout, const Routed& routed) {
    const std::vector<double> loads_ff =
        routed.mapped.constraints.wires.loads_ff(routed.mapped.netlist);
    layout.wire_ff = std::accumulate(loads_ff.begin(), loads_ff.end(), 0.0);
    layout.wire_length_um = routed.def.length_um();
    const auto rounded = [](double um) { return static_cast<float>(um); };
    for (const auto& [from, to, is_clock] : routed.def.segments)
        layout.wires.push_back(
            {{rounded(from.x_um), rounded(from.y_um), rounded(to.x_um), rounded(to.y_um)},
             is_clock});
}

} // namespace

void report_layout(Report& report, const Job& job, const Unit& unit, const Design& design,
                   const Mapped& mapped, const LibrarySource& source, const Operations& given,
                   const Bench& bench) {
    const liberty::Catalog& catalog = bench.cells.catalog;
    LayoutReport& layout = report.layout.emplace(
        Orfs().route(job.folder.orfs_config, job.top, *Destination(catalog).platform,
                     bench.workspace, bench.jobs, bench.console));
    report.files["layout_log"] = "layout.log";
    if (layout.failed_stage) return;
    const std::string stem = job.top + ".routed";
    report.files.insert({{"routed", stem + ".v"},
                         {"routed_sdc", stem + ".sdc"},
                         {"routed_spef", stem + ".spef"},
                         {"routed_def", stem + ".def"}});
    bench.console.status("checking and measuring the layout");
    try {
        Routed routed = read_routed(bench.workspace.path() / stem, mapped,
                                    load_all_cells(source, bench.jobs).catalog.library);
        const Netlist& netlist = routed.mapped.netlist;
        const Graph graph = unmap(netlist).graph;
        for (const Comparison& comparison : compare_with_model(
                 unit, design, {{"routed netlist", &graph}}, job.measurement.seed, bench.jobs))
            report.comparisons.push_back(comparison);
        report_wiring(layout, routed);

        Constraints& constraints = routed.mapped.constraints;
        constraints.slowdown = slowdown_to_settle(netlist, {catalog, constraints},
                                                  layout.setup_slack_ps.value_or(0) >= 0);
        const EnergyModel model(netlist, {catalog, constraints}, catalog);
        Workload workload(unit, design, model, job.measurement, bench.jobs, given);
        const Measurement whole = measure(model, workload, &bench.console);
        Report figures;
        figures.placement = placed_cells(routed);
        report_area(figures, netlist, &model.tables.wiring);
        workload.describe(whole, report_energy(figures, model, whole), figures);
        layout.area_um2 = figures.area_um2;
        layout.energy = figures.energy;
        layout.blocks = figures.blocks;
        layout.cells = figures.placement;
    } catch (const std::exception& error) {
        layout = {layout.platform, "check", error.what()};
        return;
    }
    if (!layout.cells.empty())
        bench.workspace.keep(report.files["layout_picture"] = "layout.svg",
                             to_svg(layout_picture(report)));
}

} // namespace flmagen
