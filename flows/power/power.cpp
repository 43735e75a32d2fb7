#include "flows/power/power.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "flows/constraints/clocking.hpp"
#include "flows/constraints/sdc_figures.hpp"
#include "flows/implement/fastest.hpp"
#include "flows/library/run_name.hpp"
#include "flows/power/activity.hpp"
#include "flows/power/design.hpp"
#include "flows/results/breakdown.hpp"
#include "flows/rtl/rtl.hpp"
#include "flows/system/output_folder.hpp"
#include "flows/tools/opensta.hpp"
#include "flows/tools/tool.hpp"

namespace flmagen {
namespace {

constexpr const char* flat_header = "A flat copy, with plain names, for OpenSTA.";

Report begin_report(const PowerJob& job, const LibrarySource& source, const Cells& cells) {
    Report report;
    report.command = "flmagen power" + command_flags(job.flags);
    for (const auto& [name, values] : job.lists)
        for (const std::string& value : values)
            report.command += " --" + name + " " + shell_word(value);
    report.command += library_flags(source);
    report.pdk = cells.report;
    report.tools = {{"flmagen", version()}, {"opensta", tools::opensta.version()}};
    if (job.measurement.place) report.tools["graywolf"] = tools::graywolf.version();
    if (!job.rtl.empty()) report.tools["yosys"] = tools::yosys.version();
    if (job.effort.searches()) report.tools["abc"] = tools::abc.version();
    return report;
}

void report_flags(Report& report, const PowerJob& job, const Netlist& netlist) {
    std::vector<std::string> clocks;
    for (const NetId net : netlist.clock_nets()) clocks.push_back(name_of_clock(netlist, net));
    if (!clocks.empty()) report.parameters.add("clock", join(clocks, ","));
    for (const char* name : {"reset", "scope", "from", "to", "spef", "sdc", "effort"})
        if (job.flags.contains(name)) report.parameters.add(name, job.flags.at(name));
    if (job.replay) report.parameters.add("replay", true);
    if (job.spef_scale) report.parameters.add("spef-scale", *job.spef_scale);
    job.measurement.report_to(report);
}

/// The files that the run reads, which it must leave as they are.
std::vector<std::filesystem::path> inputs_of(const PowerJob& job, const LibrarySource& source) {
    std::vector<std::filesystem::path> files = source.pdk.files;
    files.insert(files.end(), job.rtl.begin(), job.rtl.end());
    files.insert(files.end(), job.netlists.begin(), job.netlists.end());
    files.insert(files.end(), {job.spef, job.sdc, job.vcd, job.saif, job.measurement.vectors});
    return files;
}

std::filesystem::path folder_of(const PowerJob& job, const LibrarySource& source) {
    Arguments named = job.flags;
    for (const auto& [name, values] : job.lists) named[name] = join(values, "+");
    return default_folder("power", named, source);
}

Implementation time_as_it_is(Netlist netlist, const Constraints& constraints, const Bench& bench) {
    Mapped mapped{std::move(netlist), constraints};
    if (constraints.wires.source == Wires::Source::placement) {
        bench.console.status("placing with graywolf");
        mapped.place(bench.cells.catalog);
    }
    bench.console.status("timing with OpenSTA");
    const liberty::Catalog& catalog = bench.cells.catalog;
    const double slack_ps = sign_off(mapped.netlist, {catalog, mapped.constraints}, catalog,
                                     {flat_header}, bench.workspace);
    return {std::move(mapped), slack_ps};
}

/// A dump of the RTL names the macros' outputs as the RTL does, so keep those names as aliases in
/// the mapped netlist.
void keep_names_of_macro_outputs(Netlist& mapped, const Netlist& lowered) {
    const std::vector<RecordedNet> theirs = recorded_nets(lowered);
    const std::vector<RecordedNet> ours = recorded_nets(mapped);
    if (ours.empty()) return;
    std::map<NetId, NetId> outputs;
    for (std::size_t i = 0; i < ours.size(); ++i) {
        outputs[theirs[i].output] = ours[i].output;
        mapped.aliases.emplace_back(lowered.net_names[theirs[i].output], ours[i].output);
    }
    for (const auto& [name, net] : lowered.aliases)
        if (outputs.contains(net)) mapped.aliases.emplace_back(name, outputs.at(net));
    mapped.declared_buses = lowered.declared_buses;
}

Implementation synthesize_rtl(const Netlist& lowered, const Constraints& constraints,
                              const EffortOptions& effort, const Bench& bench, Report& report) {
    RtlSource source(lowered, constraints, bench.cells.catalog, "Mapped by: " + report.command,
                     effort);
    Implementation built = implement(source, bench);
    require_tables(built.mapped.netlist);
    keep_names_of_macro_outputs(built.mapped.netlist, lowered);
    if (built.optimization)
        keep_names_of_macro_outputs(built.optimization->before.netlist, lowered);
    report.files["mapped"] = source.plan().own_file;
    if (const auto warning = source.area_warning(built)) report.warnings.push_back(*warning);
    return built;
}

void slow_down(Implementation& built, const Bench& bench, Report& report) {
    Constraints& constraints = built.mapped.constraints;
    const double missed_ps = constraints.period_ps;
    bench.console.status("finding the fastest clock that is met");
    slow_to_fastest_met(built, {flat_header}, bench);
    if (built.slack_ps < 0) return;
    for (Clock& clock : constraints.clocks)
        if (clock.pace == Clock::Pace::usual) clock.pace = Clock::Pace::fastest;
    report.warnings.push_back(fmt::format(
        "no clock was given, and {:g} MHz is missed, so the figures are for {:g} MHz, the "
        "fastest that is met; --freq sets another",
        1e6 / missed_ps, 1e6 / constraints.period_ps));
}

void measure_design(const PowerJob& job, const Bench& bench, Report& report, OutputFolder& output) {
    const Cells& cells = bench.cells;
    bench.console.status(job.rtl.empty() ? "reading the netlist" : "reading the design with Yosys");
    Netlist design = read_design(job, cells);
    report.top = design.name;
    report.warnings.insert(report.warnings.end(), design.warnings.begin(), design.warnings.end());
    try {
        if (job.rtl.empty()) require_tables(design);
    } catch (const InputError& error) {
        throw Unsimulable(error, design);
    }
    if (!job.sdc.empty()) bench.console.status("reading the constraints with OpenSTA");
    std::vector<std::filesystem::path> sourced;
    Constraints constraints = constraints_of(job, design, cells, report, sourced);
    output.add_inputs(sourced);
    Recording recording = survey(job, design, constraints, report);
    take_implied_cycles(constraints, design);
    Implementation built = job.rtl.empty()
                               ? time_as_it_is(std::move(design), constraints, bench)
                               : synthesize_rtl(design, constraints, job.effort, bench, report);
    if (built.slack_ps < 0 && clocks_are_free(constraints)) slow_down(built, bench, report);
    // The dump's times might have been step counts, but the design meets the clock that they give,
    // so report that clock as coming from the dump.
    if (Constraints& met = built.mapped.constraints;
        met.clocks[met.main_clock].pace == Clock::Pace::usual &&
        met.period_ps != 1e6 / cells.default_mhz)
        met.clocks[met.main_clock].pace = Clock::Pace::recorded;

    const Netlist& netlist = built.mapped.netlist;
    const Environment environment(cells.catalog, built.mapped.constraints);
    report.comparisons = built.comparisons;
    report.clocks = describe_clocks(netlist, environment);
    report_netlist(report, built, environment, bench.workspace);
    report_flags(report, job, netlist);
    report_power(job, built, std::move(recording), bench, report);
}

} // namespace

Outcome estimate_power(const PowerJob& job, const LibraryOptions& library,
                       const std::filesystem::path& folder, int jobs, Console& console) {
    const LibrarySource source(library, console);
    OutputFolder output(folder.empty() ? folder_of(job, source) : folder, "power",
                        {"report.json", "report.html"}, inputs_of(job, source));
    console.status("reading the library");
    const Cells cells = load_all_cells(
        source, jobs, job.rtl.empty() ? liberty::Needs::any_gate : liberty::Needs::inverter);
    Outcome outcome{begin_report(job, source, cells), output.path()};
    Report& report = outcome.report;
    Workspace workspace;
    try {
        measure_design(job, {cells, jobs, workspace, console}, report, output);
    } catch (const Unsimulable& refusal) {
        if (!report.area_um2 && !job.rtl.empty()) throw; // its gates are not the library's yet
        report.top = refusal.netlist->name;
        if (!report.area_um2) report_area(report, *refusal.netlist);
        report.warnings.emplace_back(
            "the design cannot be simulated, so there is no energy figure");
        outcome.refusal = refusal.what();
    }
    keep_report(report, workspace);
    output.publish(workspace);
    return outcome;
}

} // namespace flmagen
