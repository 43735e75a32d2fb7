#include "flows/power/power.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "flows/measure/breakdown.hpp"
#include "flows/power/clocking.hpp"
#include "flows/power/counts.hpp"
#include "flows/power/dump.hpp"
#include "flows/power/rtl.hpp"
#include "flows/power/stimulus.hpp"
#include "flows/system/naming.hpp"
#include "flows/system/output_folder.hpp"
#include "flows/tools/opensta.hpp"
#include "flows/tools/tool.hpp"
#include "netlist/activity/saif.hpp"
#include "netlist/verilog/names.hpp"
#include "netlist/verilog/netlist_writer.hpp"
#include "netlist/verilog/reader.hpp"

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

Report begin_report(const PowerJob& job, const LibrarySource& source, const Cells& cells) {
    Report report;
    report.command = "flmagen power" + command_flags(job.flags);
    for (const std::string& file : job.rtl) report.command += " --rtl " + shell_word(file);
    for (const std::string& range : job.ranges) report.command += " --range " + shell_word(range);
    report.command += library_flags(source);
    report.pdk = cells.report;
    report.tools = {{"flmagen", version()}, {"opensta", tools::opensta.version()}};
    if (!job.rtl.empty()) report.tools["yosys"] = tools::yosys.version();
    return report;
}

void report_flags(Report& report, const PowerJob& job, const Netlist& netlist) {
    if (netlist.clock) report.parameters.emplace_back("clock", netlist.clock->name);
    for (const char* name : {"reset", "scope", "from", "to"})
        if (!job[name].empty()) report.parameters.emplace_back(name, job[name]);
    report_measurement(report, job.measurement);
}

/// The files that the run reads, which it must leave as they are.
std::vector<std::filesystem::path> inputs_of(const PowerJob& job, const LibrarySource& source) {
    std::vector<std::filesystem::path> files = source.pdk.files;
    files.insert(files.end(), job.rtl.begin(), job.rtl.end());
    files.insert(files.end(), {job["netlist"], job["vcd"], job["saif"], job.measurement.vectors});
    return files;
}

std::filesystem::path folder_of(const PowerJob& job, const LibrarySource& source) {
    Arguments named = job.flags;
    if (!job.rtl.empty()) named["rtl"] = join(job.rtl, "+");
    if (!job.ranges.empty()) named["range"] = join(job.ranges, "+");
    return default_folder("power", named, source);
}

void report_timing(Report& report, const Netlist& netlist, const Environment& environment,
                   const Cells& cells, Workspace& workspace) {
    const Netlist plain = with_plain_names(netlist, environment.multi_cycle);
    report.frequency_mhz = to_real(fmt::format("{:.9g}", 1e6 / environment.period_ps));
    const double slack_ps = sign_off(plain, environment, cells.catalog,
                                     "A flat copy, with plain names, for OpenSTA.", workspace);
    report_netlist(report, netlist, environment, slack_ps, plain.name, workspace);
}

} // namespace

const std::vector<ParameterSpec>& power_flags() {
    const auto text = ParameterSpec::text;
    static const std::vector<ParameterSpec> flags = {
        text("netlist", "FILE", "A netlist of the library's cells"),
        text("top", "MODULE", "The design's module; the only one that no other uses"),
        text("clock", "PORT", "The clock; the input that reaches the registers' clock pins"),
        text("reset", "PORT[=LEVEL],...",
             "Resets, active only at the start. The level is 0 for names like rst_n, rstb and "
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
    const OutputFolder output(folder.empty() ? folder_of(job, source) : folder, "power",
                              {"report.json", "report.html"}, inputs_of(job, source));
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
                        : synthesize_rtl(job, cells.catalog, environment, jobs, start, report);
    require_tables(netlist);
    if (job.rtl.empty()) find_clock(netlist, job["clock"]);
    report.top = netlist.name;
    const HeaderHints hints = read_header_hints(job.rtl.empty() ? job["netlist"] : job.rtl[0]);
    if (job.rtl.empty())
        environment.multi_cycle = hints.multi_cycle;
    else
        workspace.keep(report.files["mapped"] = "netlist.v",
                       write_verilog(netlist, "Mapped by: " + report.command));

    std::optional<DumpTiming> dump;
    std::optional<Counts> counts;
    if (job.own.contains("vcd")) {
        dump = survey_dump(job, netlist, environment.period_ps, report.warnings);
        environment.period_ps = dump->period_ps;
    } else if (job.own.contains("saif")) {
        environment.period_ps = counts.emplace(job, netlist).period_ps;
    }
    if ((dump || counts) && job.own.contains("reset"))
        report.warnings.emplace_back("--reset has no effect, since the file drives every input");
    console.status("timing with OpenSTA");
    report_timing(report, netlist, environment, cells, workspace);
    report_flags(report, job, netlist);
    if (report.timing && report.timing->slack_ps >= 0) {
        console.status("counting the activity");
        const EnergyModel model(netlist, environment, cells.catalog);
        if (counts) {
            measure_counts(*counts, model, report);
        } else {
            const Measurement measured =
                dump ? measure_dump(job, model, *dump, start, report)
                     : measure_cycles(job, model, hints, start, jobs, report);
            workspace.keep(report.files["saif"] = "activity.saif",
                           write_saif(netlist, measured.timed, measured.operations));
        }
    }
    for (const std::string& warning : report.warnings) console.warn(warning);
    Outcome outcome{keep_report(report, workspace), output.path()};
    output.publish(workspace);
    return outcome;
}

} // namespace flmagen
