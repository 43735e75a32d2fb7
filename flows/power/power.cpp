#include "flows/power/power.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "flows/power/clocking.hpp"
#include "flows/power/counts.hpp"
#include "flows/power/dump.hpp"
#include "flows/power/inputs.hpp"
#include "flows/power/lowering.hpp"
#include "flows/power/rtl.hpp"
#include "flows/power/stimulus.hpp"
#include "flows/system/naming.hpp"
#include "flows/system/output_folder.hpp"
#include "flows/tools/opensta.hpp"
#include "flows/tools/tool.hpp"
#include "netlist/verilog/header.hpp"
#include "netlist/verilog/netlist_writer.hpp"
#include "netlist/verilog/reader.hpp"
#include "netlist/wires/spef.hpp"

namespace flmagen {
namespace {

/// A missing table would count as no delay or no energy.
void require_tables(const Netlist& netlist) {
    for (const Instance& instance : netlist.instances)
        for (const liberty::Pin& output : instance.cell->outputs) {
            const auto has_power = [](const liberty::Pin& pin) { return !pin.powers.empty(); };
            const bool powered =
                has_power(output) || std::ranges::any_of(instance.cell->inputs, has_power);
            if (!instance.inputs.empty() && (output.arcs.empty() || !powered))
                netlist.locate(instance.line)
                    .refuse("the library has no {} tables for the cell {}",
                            powered ? "timing" : "power", quote(instance.cell->name));
        }
}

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
    return report;
}

void report_flags(Report& report, const PowerJob& job, const Netlist& netlist) {
    if (netlist.clock) report.parameters.add("clock", netlist.clock->name);
    for (const char* name : {"reset", "scope", "from", "to", "spef"})
        if (job.flags.contains(name)) report.parameters.add(name, job.flags.at(name));
    if (job.spef_scale) report.parameters.add("spef-scale", *job.spef_scale);
    job.measurement.report_to(report);
}

/// The files that the run reads, which it must leave as they are.
std::vector<std::filesystem::path> inputs_of(const PowerJob& job, const LibrarySource& source) {
    std::vector<std::filesystem::path> files = source.pdk.files;
    files.insert(files.end(), job.rtl.begin(), job.rtl.end());
    files.insert(files.end(), job.netlists.begin(), job.netlists.end());
    files.insert(files.end(), {job.spef, job.vcd, job.saif, job.measurement.vectors});
    return files;
}

std::filesystem::path folder_of(const PowerJob& job, const LibrarySource& source) {
    Arguments named = job.flags;
    for (const auto& [name, values] : job.lists) named[name] = join(values, "+");
    return default_folder("power", named, source);
}

Netlist read_design(const PowerJob& job, const Cells& cells) {
    const verilog::Preprocessing preprocessing =
        verilog::preprocessing_of(job.defines, job.includes);
    if (!job.rtl.empty())
        return lower_rtl({job.rtl, job.top, preprocessing, job.parameters}, *cells.catalog.library);
    NetlistFiles files{{}, preprocessing};
    for (const std::string& file : job.netlists) files.streams.push_back(open_text(file));
    return read_netlist(files, job.top, cells.catalog.library);
}

/// From the generated modules' headers, and then from the flags.
Constraints constraints_of(const PowerJob& job, const Netlist& design, const Cells& cells,
                           Report& report) {
    Constraints constraints{1e6 / job.measurement.freq_mhz.value_or(cells.default_mhz),
                            job.measurement.wires(cells)};
    for (const std::string& file : job.rtl.empty() ? job.netlists : job.rtl)
        for (const ModuleHeader& header : read_headers(file))
            apply_header(header, design, constraints);
    if (!job.ranges.empty() || !job.measurement.vectors.empty()) constraints.ranges.clear();
    for (const std::string& range : job.ranges)
        constraints.ranges.push_back(parse_range(range, design));
    for (const std::string& reset : split(job.recorded() ? "" : job.resets, ","))
        constraints.resets.push_back(parse_reset(reset, design));
    if (!job.spef.empty()) {
        Spef spef = read_spef(open_text(job.spef), design, job.spef_scale);
        constraints.wires.source = Wires::Source::spef;
        constraints.wires.net_ff = std::move(spef.net_ff);
        report.warnings.insert(report.warnings.end(), spef.warnings.begin(), spef.warnings.end());
    }
    return constraints;
}

Implementation time_as_it_is(Netlist netlist, const Constraints& constraints, const Bench& bench) {
    require_tables(netlist);
    Mapped mapped{std::move(netlist), constraints};
    if (constraints.wires.source == Wires::Source::placement) {
        bench.console.status("placing with graywolf");
        mapped.place();
    }
    bench.console.status("timing with OpenSTA");
    const liberty::Catalog& catalog = bench.cells.catalog;
    const double slack_ps =
        sign_off(plain_copy(mapped.netlist).netlist, {catalog, mapped.constraints}, catalog,
                 "A flat copy, with plain names, for OpenSTA.", bench.workspace);
    return {std::move(mapped), slack_ps};
}

Implementation synthesize_rtl(const Netlist& lowered, const Constraints& constraints,
                              const Bench& bench, Report& report) {
    RtlSource source(lowered, constraints, bench.cells.catalog, "Mapped by: " + report.command);
    Implementation built = implement(source, bench);
    require_tables(built.mapped.netlist);
    report.files["mapped"] = source.plan().own_file;
    if (const auto warning = source.area_warning(built)) report.warnings.push_back(*warning);
    return built;
}

} // namespace

Outcome estimate_power(const PowerJob& job, const LibraryOptions& library,
                       const std::filesystem::path& folder, int jobs, Console& console) {
    const LibrarySource source(library, console);
    const OutputFolder output(folder.empty() ? folder_of(job, source) : folder, "power",
                              {"report.json", "report.html"}, inputs_of(job, source));
    const Cells cells = load_all_cells(source, jobs);
    Report report = begin_report(job, source, cells);
    Workspace workspace;
    const Bench bench{cells, jobs, workspace, console};
    console.status(job.rtl.empty() ? "reading the netlist" : "reading the design with Yosys");
    Netlist design = read_design(job, cells);
    find_clock(design, job.clock);
    report.top = design.name;
    report.warnings.insert(report.warnings.end(), design.warnings.begin(), design.warnings.end());

    Constraints constraints = constraints_of(job, design, cells, report);
    std::optional<DumpTiming> dump;
    std::optional<Counts> counts;
    if (!job.vcd.empty())
        constraints.period_ps =
            dump.emplace(survey_dump(job, design, constraints.period_ps, report.warnings))
                .period_ps;
    if (!job.saif.empty()) constraints.period_ps = counts.emplace(job, design).period_ps;
    if (job.recorded() && !job.resets.empty())
        report.warnings.emplace_back("--reset has no effect, since the file drives every input");

    const Implementation built = job.rtl.empty()
                                     ? time_as_it_is(std::move(design), constraints, bench)
                                     : synthesize_rtl(design, constraints, bench, report);
    const Netlist& netlist = built.mapped.netlist;
    const Environment environment(cells.catalog, built.mapped.constraints);
    report.comparisons = built.comparisons;
    report_netlist(report, built, environment, workspace);
    report_flags(report, job, netlist);
    if (built.slack_ps >= 0) {
        console.status("counting the activity");
        const EnergyModel model(netlist, environment, cells.catalog);
        const StartLevels start = built.mapped.start();
        const std::unique_ptr<ActivitySource> activity =
            counts ? counted_activity(job, model, *counts)
            : dump ? dumped_activity(job, model, *dump, start)
                   : driven_activity(job.measurement, model, environment, start, jobs);
        report_activity(report, model, *activity, counts ? "" : "activity.saif", workspace);
    }
    keep_report(report, workspace);
    output.publish(workspace);
    return {report, output.path()};
}

} // namespace flmagen
