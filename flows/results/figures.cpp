#include "flows/results/figures.hpp"

#include "base/text.hpp"
#include "flows/library/cautions.hpp"
#include "flows/results/breakdown.hpp"
#include "flows/tools/opensta.hpp"
#include "netlist/activity/saif.hpp"
#include "netlist/verilog/cell_models.hpp"
#include "netlist/verilog/netlist_names.hpp"
#include "reports/html.hpp"
#include "reports/json.hpp"
#include "reports/over_time.hpp"
#include "reports/summary.hpp"

#include <fmt/format.h>

#include <numeric>

namespace flmagen {

namespace {

void report_wires(Report& report, const Mapped& mapped, const Connectivity& wiring) {
    const Netlist& netlist = mapped.netlist;
    const Wires& wires = mapped.constraints.wires;
    WiresReport& figures = report.wires.emplace(describe_wires(wires));
    const std::vector<double> loads_ff = wires.loads_ff(netlist);
    figures.total_ff = std::accumulate(loads_ff.begin(), loads_ff.end(), 0.0);
    if (wires.source == Wires::Source::placement) {
        const std::vector<double> lengths_um = wire_lengths_um(netlist, mapped.placement);
        figures.length_um = std::accumulate(lengths_um.begin(), lengths_um.end(), 0.0);
        for (const auto& [net, added] : wires.buffers) {
            std::optional<std::size_t>& count =
                wiring.carries_clock[net] ? figures.clock_buffers : figures.hold_buffers;
            count = count.value_or(0) + added.count;
        }
        const double height_um = mapped.placement.row_height_um;
        const std::vector<bool> beside = cells_beside_rows(netlist);
        for (std::size_t index = 0; index < netlist.instances.size(); ++index)
            report.placement.push_back(
                {netlist.instances[index].name, mapped.placement.cells[index].x_um,
                 mapped.placement.cells[index].y_um,
                 beside[index] ? height_um
                               : netlist.instances[index].cell->area_um2 / utilization / height_um,
                 height_um});
    }
    if (wires.source != Wires::Source::spef) return;
    std::vector<bool> used = used_nets(netlist);
    for (const RecordedNet& net : recorded_nets(netlist)) used[net.hidden] = false;
    std::vector<NetId> lacking;
    std::size_t needed = 0;
    for (NetId net = first_net; net < netlist.nets(); ++net) {
        if (!used[net]) continue;
        ++needed;
        if (!wires.covers(net)) lacking.push_back(net);
    }
    figures.coverage_percent = 100 - 100 * static_cast<double>(lacking.size()) /
                                         static_cast<double>(std::max<std::size_t>(needed, 1));
    if (!lacking.empty())
        report.warnings.push_back(
            fmt::format("the SPEF file lacks {} of the {} nets, such as {}; they have {}",
                        lacking.size(), needed, quote(netlist.net_names[lacking[0]]),
                        wires.per_pin_ff > 0 ? "the load of --wire-cap"
                                             : "no wire load unless --wire-cap gives one"));
}

std::optional<std::string> layout_failure(const LayoutReport& layout) {
    if (layout.failed_stage)
        return fmt::format(
            "the layout failed at the stage '{}': {}; its log is layout.log in the run's folder",
            *layout.failed_stage, layout.error);
    std::vector<std::string> faults;
    for (const auto& [check, slack_ps] :
         {std::pair("setup", layout.setup_slack_ps), {"hold", layout.hold_slack_ps}})
        if (slack_ps.value_or(0) < 0)
            faults.push_back(
                fmt::format("misses its {} time by {:.1f} ps", check, -slack_ps.value_or(0)));
    if (layout.violations() > 0)
        faults.push_back(fmt::format("has {} violations", layout.violations()));
    if (faults.empty()) return std::nullopt;
    return "the layout " + join(faults, " and ") +
           "; see layout.log in the run's folder, and try a lower --freq";
}

} // namespace

WiresReport describe_wires(const Wires& wires) {
    WiresReport figures{static_cast<WiresReport::Source>(wires.source)};
    if (wires.source == Wires::Source::placement) figures.ff_per_um = wires.ff_per_um;
    return figures;
}

void report_netlist(Report& report, const Implementation& built, const Environment& environment,
                    Workspace& workspace) {
    const Netlist& netlist = built.mapped.netlist;
    const Connectivity wiring(netlist);
    report_wires(report, built.mapped, wiring);
    if (built.optimization) report.optimization = built.optimization->report;
    report.warnings.insert(report.warnings.end(), built.warnings.begin(), built.warnings.end());
    const std::size_t over =
        nets_over_limits(netlist, wiring, analyze(netlist, wiring, environment));
    report.frequency_mhz = to_real(fmt::format("{:.9g}", 1e6 / environment.period_ps));
    report.timing = {built.slack_ps, over};
    if (over > 0)
        report.warnings.push_back(fmt::format(
            "{} nets pass the library's limit on slew or load, where its tables are extrapolated",
            over));
    for (const std::string& caution : library_cautions(
             netlist, environment, report.tools.contains("yosys") || !report.unit.empty()))
        report.warnings.push_back(caution);
    report_area(report, netlist, &wiring);
    workspace.keep(report.files["cell_models"] = "cells.v", write_cell_models(netlist.cells()));
    const std::string stem = plain_module_name(netlist.name);
    report.files.insert({{"mapped", stem + ".mapped.v"},
                         {"sdc", stem + ".sdc"},
                         {"liberty", "cells.lib"},
                         {"opensta_script", "timing.tcl"}});
}

void report_activity(Report& report, const EnergyModel& model,
                     std::unique_ptr<ActivitySource> source, const std::string& saif,
                     const Bench& bench) {
    Workspace& workspace = bench.workspace;
    const Measurement whole = measure(model, *source, &bench.console);
    bench.console.status("writing the results");
    source->describe(whole, report_energy(report, model, whole), report);
    source.reset(); // on a large design, its simulators and the SAIF text each take 100 MB or more
    if (report.over_time)
        workspace.keep(report.files["power_csv"] = "power.csv", power_csv(*report.over_time));
    if (saif.empty()) return;
    const Netlist& netlist = model.tables.netlist;
    workspace.keep(report.files["saif"] = saif, write_saif(netlist, whole.timed, whole.operations));
    const PlainCopy copy = plain_copy(netlist);
    const std::string for_opensta = copy.renamed ? copy.netlist.name + ".mapped.saif" : saif;
    if (copy.renamed)
        workspace.keep(for_opensta, write_saif(copy.netlist, whole.timed, whole.operations));
    workspace.keep(report.files["power_script"] = "power.tcl",
                   write_power_script(copy.netlist.name, for_opensta));
}

void report_energy_before(
    Report& report, const Implementation& built, const liberty::Catalog& catalog,
    const std::function<Measurement(const Mapped&, const EnergyModel&)>& measured) {
    if (!built.optimization || !report.optimization) return;
    const Mapped& before = built.optimization->before;
    const EnergyModel model(before.netlist, {catalog, before.constraints}, catalog);
    Report other;
    other.frequency_mhz = 1e6 / before.constraints.period_ps;
    report_area(other, before.netlist, &model.tables.wiring);
    report.optimization->energy_before_pj =
        report_energy(other, model, measured(before, model)).total_pj();
}

void keep_report(Report& report, Workspace& workspace) {
    report.files["html"] = "report.html";
    workspace.keep("report.json", to_json(report));
    workspace.keep("report.html", to_html(report_page(report)));
}

void allow_time_to_settle(Implementation& built, const liberty::Catalog& catalog, Report& report) {
    Constraints& constraints = built.mapped.constraints;
    constraints.slowdown =
        slowdown_to_settle(built.mapped.netlist, {catalog, constraints}, built.slack_ps >= 0);
    if (built.optimization) {
        Mapped& before = built.optimization->before;
        before.constraints.slowdown = constraints.slowdown;
    }
    if (built.slack_ps < 0)
        report.warnings.push_back(fmt::format(
            "the clock is missed by {:.1f} ps, so the energy is that of an operation that has time "
            "to settle; the leakage and the watts are at the clock that was asked for",
            -built.slack_ps));
}

std::optional<std::string> run_failure(const Report& report) {
    if (report.layout) return layout_failure(*report.layout);
    // A margin, since a run at the suggested clock maps a different netlist.
    constexpr double guard = 0.99;
    if (!report.timing || report.timing->slack_ps >= 0) return std::nullopt;
    const double late_ps = -report.timing->slack_ps;
    const double mhz = report.frequency_mhz.value_or(1);
    return fmt::format("timing is missed by {:.1f} ps at {:g} MHz; lower {} to about {:g}{}",
                       late_ps, mhz,
                       report.parameters.has("sdc") ? "the clock in the SDC file" : "--freq",
                       rounded_down(guard * 1e6 / (1e6 / mhz + late_ps), 3),
                       report.parameters.has("stages") ? ", or raise --stages" : "");
}

} // namespace flmagen
