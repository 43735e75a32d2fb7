#include "flows/power/power.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "flows/energy/breakdown.hpp"
#include "flows/power/clocking.hpp"
#include "flows/power/dump.hpp"
#include "flows/power/rtl.hpp"
#include "flows/power/stimulus.hpp"
#include "flows/system/output_folder.hpp"
#include "flows/tools/opensta.hpp"
#include "flows/tools/tool.hpp"
#include "netlist/activity/saif.hpp"
#include "netlist/verilog/names.hpp"
#include "netlist/verilog/netlist_writer.hpp"
#include "netlist/verilog/reader.hpp"

#include <cmath>

namespace flmagen {
namespace {

/// The tools get a copy in which every name is a plain identifier, so that none can be a command.
Netlist with_plain_names(Netlist netlist, const MultiCycle& multi_cycle) {
    if (!is_plain_identifier(netlist.name) || netlist.name.size() > 100) netlist.name = "top";
    int renamed = 0;
    const auto rename = [&](NetPort& port) {
        if (!is_plain_identifier(port.name) || port.name.starts_with("flat_"))
            port.name = fmt::format("flat_port{}", renamed++);
        if (port.is_bus)
            std::tie(port.left, port.right) = std::pair(static_cast<int>(port.bits.size()) - 1, 0);
    };
    if (netlist.clock) rename(*netlist.clock);
    std::ranges::for_each(netlist.inputs, rename);
    std::ranges::for_each(netlist.outputs, rename);
    std::vector<bool> slow;
    for (const Instance& instance : netlist.instances)
        slow.push_back(multi_cycle.starts_at(instance));
    netlist.blocks.assign(netlist.blocks.size(), "flat");
    name_by_block(netlist, [](const Instance&) { return false; });
    for (std::size_t i = 0; i < slow.size(); ++i)
        if (slow[i]) netlist.instances[i].name = fmt::format("{}_ff{}", multi_cycle.block, i);
    return netlist;
}

/// A missing table would count as no delay or no energy.
void require_tables(const Netlist& netlist) {
    for (const Instance& instance : netlist.instances)
        for (const liberty::Pin& output : instance.cell->outputs) {
            const auto has_power = [](const liberty::Pin& pin) { return !pin.powers.empty(); };
            const bool powered =
                has_power(output) || std::ranges::any_of(instance.cell->inputs, has_power);
            if (!instance.inputs.empty() && (output.arcs.empty() || !powered))
                Location{netlist.file, instance.line}.refuse(
                    "the library has no {} tables for the cell {}", powered ? "timing" : "power",
                    quote(instance.cell->name));
        }
}

void measure_counts(const PowerJob& job, const EnergyModel& model, const Saif& saif,
                    const NetSources& sources, Report& report) {
    const Netlist& netlist = model.tables.netlist;
    const Activity activity = activity_from_counts(model.tables, saif, sources);
    const auto cycles =
        netlist.clock ? activity.toggles[netlist.clock->bits[0]] / 2
                      : static_cast<std::uint64_t>(std::llround(saif.duration_ps * ticks_per_ps /
                                                                static_cast<double>(model.period)));
    std::size_t unknown = 0;
    for (const auto& source : sources.source)
        unknown += source && saif.counts[*source].unknown_share > 0.01 ? 1 : 0;
    if (unknown > 0)
        report.warnings.push_back(fmt::format("{} nets are x or z for over 1 % of the time, and "
                                              "count as still then, so the energy is too low",
                                              unknown));
    Measurement measurement;
    measurement.add(model, activity, std::nullopt, job.measurement.ops.value_or(cycles));
    if (measurement.operations == 0)
        Location{saif.names.file, sources.line}.refuse(
            "the file holds no whole cycle; give the number of operations with --ops");
    report_energy(report, model, measurement,
                  "counts from " + quote(job["saif"]) +
                      ", 100 % of the nets; internal energy from state probabilities")
        .approximate = true;
}

/// Also gives the period, from the clock's toggles or from --ops.
std::optional<double> check_counts(const PowerJob& job, const Netlist& netlist, const Saif& saif,
                                   const NetSources& sources) {
    if (sources.covered < sources.needed)
        Location{saif.names.file, sources.line}.refuse(
            "the file covers only {} of the {} nets, and lacks {}; no activity is made up, so give "
            "a SAIF of every net, or a VCD",
            sources.covered, sources.needed, quote(sources.first_missing));
    if (netlist.clock && job.measurement.ops)
        throw InputError("--ops has no effect on a SAIF file with a clock, whose cycles are the "
                         "operations; leave it out");
    const std::uint64_t cycles =
        netlist.clock ? saif.counts[sources.source[netlist.clock->bits[0]].value_or(0)].toggles / 2
                      : job.measurement.ops.value_or(0);
    return cycles > 0 ? std::optional(saif.duration_ps / static_cast<double>(cycles))
                      : std::nullopt;
}

/// The counts stay, and the time that they took changes.
void retime(Saif& saif, double factor) {
    saif.duration_ps *= factor;
    for (Saif::Counts& counts : saif.counts) counts.high_ps *= factor;
}

Report begin_report(const PowerJob& job, const LibrarySource& source, const Cells& cells) {
    Report report;
    report.command = "flmagen power" + command_flags(job.flags);
    for (const std::string& file : job.rtl) report.command += " --rtl " + shell_word(file);
    for (const std::string& range : job.ranges) report.command += " --range " + shell_word(range);
    report.command += library_flags(source);
    report.pdk = cells.report;
    report.tools = {{"flmagen", version()}, {"opensta", tools::opensta.version()}};
    if (!job.rtl.empty()) report.tools["yosys"] = tools::yosys.version();
    if (job.flags.contains("wire-cap"))
        report.parameters.emplace_back("wire-cap", job.measurement.wire_cap_ff);
    return report;
}

void report_timing(Report& report, const Netlist& netlist, const Environment& environment,
                   const Cells& cells, Workspace& workspace) {
    const Netlist plain = with_plain_names(netlist, environment.multi_cycle);
    const Connectivity wiring(netlist);
    report.frequency_mhz = to_real(fmt::format("{:.9g}", 1e6 / environment.period_ps));
    report.timing = {sign_off(plain, environment, cells.catalog,
                              "A flat copy, with plain names, for OpenSTA.", workspace),
                     nets_over_limits(netlist, wiring, analyze(netlist, wiring, environment))};
    if (report.timing->nets_over_limits > 0)
        report.warnings.push_back(fmt::format(
            "{} nets pass the library's limit on slew or load, where its tables are extrapolated",
            report.timing->nets_over_limits));
    report.files.insert(
        {{"sdc", plain.name + ".sdc"}, {"liberty", "cells.lib"}, {"opensta_script", "timing.tcl"}});
    report.files.emplace("mapped", plain.name + ".mapped.v");
    workspace.keep(report.files["cell_models"] = "cells.v", write_cell_models(netlist.cells()));
}

} // namespace

const std::vector<ParameterSpec>& power_flags() {
    const auto text = ParameterSpec::text;
    static const std::vector<ParameterSpec> flags = {
        text("netlist", "FILE", "A netlist of the library's cells"),
        text("top", "MODULE", "The design's module; the only one that no other uses"),
        text("clock", "PORT", "The clock; the input that reaches the registers' clock pins"),
        text("reset", "PORT[=LEVEL]",
             "A reset, active only at the start. Its level is 0 for names like rst_n, rstb and "
             "nreset, else 1"),
        text("vcd", "FILE", "Activity from a value change dump, which may be gzip"),
        text("saif", "FILE", "Activity from toggle counts"),
        text("scope", "PATH", "The design's instance in that file; the one that fits best"),
        text("from", "TIME", "Start of the window in the VCD, as in 100ns; its first time"),
        text("to", "TIME", "End of the window; its last time")};
    return flags;
}

PowerJob::PowerJob(Arguments typed, std::vector<std::string> rtl_files,
                   std::vector<std::string> port_ranges)
    : flags(std::move(typed)), rtl(std::move(rtl_files)), ranges(std::move(port_ranges)),
      own(flags), measurement(own) {
    if (own.contains("netlist") == !rtl.empty())
        throw InputError("give the design with either --netlist or --rtl");
    if (flags.count("vcd") + flags.count("saif") + flags.count("vectors") > 1)
        throw InputError("give only one of --vectors, --vcd and --saif");
    const auto forbid_if = [&](bool condition, std::initializer_list<const char*> names,
                               const char* because) {
        for (const char* name : names)
            if (condition && flags.contains(name))
                throw InputError("--{} has no effect {}; leave it out", name, because);
    };
    const bool recorded = own.contains("vcd") || own.contains("saif");
    forbid_if(!own.contains("vcd"), {"from", "to"}, "without --vcd");
    forbid_if(!recorded, {"scope"}, "without --vcd or --saif");
    forbid_if(own.contains("vcd"), {"ops"}, "with --vcd");
    forbid_if(recorded, {"seed"}, "with --vcd or --saif");
    if (!ranges.empty() && recorded)
        throw InputError("--range has no effect with --vcd or --saif; leave it out");
}

Outcome estimate_power(const PowerJob& job, const LibraryOptions& library,
                       const std::filesystem::path& folder, int jobs, Console& console) {
    const LibrarySource source(library, console);
    const Cells cells = load_all_cells(source, jobs);
    Report report = begin_report(job, source, cells);
    Workspace workspace;
    Environment environment(cells.catalog,
                            1e6 / job.measurement.freq_mhz.value_or(cells.default_mhz),
                            job.measurement.wire_cap_ff);
    console.status(job.rtl.empty() ? "reading the netlist" : "synthesizing with Yosys");
    StartLevels start;
    Netlist netlist =
        job.rtl.empty() ? read_netlist(open_text(job["netlist"]), job["top"], cells.catalog.library)
                        : synthesize_rtl(job.rtl, job["top"], job["clock"], cells.catalog, start);
    require_tables(netlist);
    find_clock(netlist, job["clock"]);
    report.top = netlist.name;
    const std::string stem =
        "power" + folder_suffix({{"top", netlist.name}, {"pdk", cells.report.name}});
    const OutputFolder output(folder.empty() ? std::filesystem::path("out") / stem : folder,
                              "power", {"report.json", "report.html"});
    const HeaderHints hints =
        job.rtl.empty() ? read_header_hints(job["netlist"]) : read_header_hints(job.rtl[0]);
    if (job.rtl.empty()) environment.multi_cycle = hints.multi_cycle;
    if (!job.rtl.empty()) {
        netlist = size_rtl(std::move(netlist), cells.catalog, environment);
        workspace.keep(report.files["mapped"] = "netlist.v",
                       write_verilog(netlist, "Mapped by: " + report.command));
    }

    std::optional<DumpTiming> dump;
    std::optional<Saif> saif;
    NetSources counted;
    if (job.own.contains("vcd")) {
        dump = survey_dump(job, netlist, environment.period_ps, report.warnings);
        environment.period_ps = dump->period_ps;
    } else if (job.own.contains("saif")) {
        saif = read_saif(open_text(job["saif"]));
        counted = match_nets(netlist, saif->names, job["scope"]);
        if (const std::optional<double> own_ps = check_counts(job, netlist, *saif, counted)) {
            if (job.measurement.freq_mhz)
                retime(*saif, environment.period_ps / *own_ps);
            else
                environment.period_ps = *own_ps;
        }
    }
    console.status("timing with OpenSTA");
    report_area(report, netlist);
    report_timing(report, netlist, environment, cells, workspace);
    if (report.timing && report.timing->slack_ps >= 0) {
        console.status("counting the activity");
        const EnergyModel model(netlist, environment, cells.catalog);
        if (saif)
            measure_counts(job, model, *saif, counted, report);
        else
            workspace.keep(
                report.files["saif"] = "activity.saif",
                write_saif(netlist, dump ? measure_dump(job, model, *dump, start, report)
                                         : measure_cycles(job, model, hints, start, jobs, report)));
    }
    for (const std::string& warning : report.warnings) console.warn(warning);
    Outcome outcome{keep_report(report, workspace), output.path()};
    output.publish(workspace);
    return outcome;
}

} // namespace flmagen
