#include "flows/measure/figures.hpp"

#include "base/text.hpp"
#include "flows/measure/breakdown.hpp"
#include "flows/tools/opensta.hpp"
#include "netlist/activity/saif.hpp"
#include "netlist/verilog/cell_models.hpp"
#include "netlist/verilog/netlist_writer.hpp"
#include "reports/html.hpp"
#include "reports/json.hpp"
#include "reports/summary.hpp"

#include <fmt/core.h>

namespace flmagen {

void report_netlist(Report& report, const Netlist& netlist, const Environment& environment,
                    double slack_ps, Workspace& workspace) {
    const Connectivity wiring(netlist);
    const std::size_t over = nets_over_limits(netlist, wiring, analyze(netlist, wiring, environment));
    report.frequency_mhz = to_real(fmt::format("{:.9g}", 1e6 / environment.period_ps));
    report.timing = {slack_ps, over};
    if (over > 0)
        report.warnings.push_back(fmt::format(
            "{} nets pass the library's limit on slew or load, where its tables are extrapolated", over));
    report_area(report, netlist);
    workspace.keep(report.files["cell_models"] = "cells.v", write_cell_models(netlist.cells()));
    const std::string stem = plain_module_name(netlist.name);
    report.files.insert({{"mapped", stem + ".mapped.v"}, {"sdc", stem + ".sdc"}, {"liberty", "cells.lib"}, {"opensta_script", "timing.tcl"}});
}

void report_activity(Report& report, const EnergyModel& model, ActivitySource& source,
                     const std::string& saif, Workspace& workspace) {
    const Measurement whole = measure(model, source);
    source.describe(whole, report_energy(report, model, whole), report);
    if (saif.empty()) return;
    const Netlist& netlist = model.tables.netlist;
    workspace.keep(report.files["saif"] = saif, write_saif(netlist, whole.timed, whole.operations));
    const PlainCopy copy = plain_copy(netlist);
    const std::string for_opensta = copy.renamed ? copy.netlist.name + ".mapped.saif" : saif;
    if (copy.renamed) workspace.keep(for_opensta, write_saif(copy.netlist, whole.timed, whole.operations));
    workspace.keep(report.files["power_script"] = "power.tcl", write_power_script(copy.netlist.name, for_opensta));
}

void keep_report(Report& report, Workspace& workspace) {
    report.files["html"] = "report.html";
    workspace.keep("report.json", to_json(report));
    workspace.keep("report.html", to_html(report_page(report)));
}

std::optional<std::string> timing_failure(const Report& report) {
    constexpr double guard = 0.99; // the next netlist will not be the same
    if (!report.timing || report.timing->slack_ps >= 0) return std::nullopt;
    const double late_ps = -report.timing->slack_ps;
    const double mhz = report.frequency_mhz.value_or(1);
    return fmt::format("timing is missed by {:.1f} ps at {:g} MHz, so there is no energy figure; "
                       "lower --freq to about {:g}{}",
                       late_ps, mhz, rounded_down(guard * 1e6 / (1e6 / mhz + late_ps), 3),
                       report.parameters.has("stages") ? ", or raise --stages" : "");
}

} // namespace flmagen
