#include "flows/power/power.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "flows/activity/counts.hpp"
#include "flows/activity/dump.hpp"
#include "flows/activity/stimulus.hpp"
#include "flows/constraints/clocking.hpp"
#include "flows/constraints/ports.hpp"
#include "flows/implement/fastest.hpp"
#include "flows/library/run_name.hpp"
#include "flows/results/breakdown.hpp"
#include "flows/rtl/lowering.hpp"
#include "flows/rtl/rtl.hpp"
#include "flows/system/output_folder.hpp"
#include "flows/tools/opensta.hpp"
#include "flows/tools/tool.hpp"
#include "netlist/verilog/module_constraints.hpp"
#include "netlist/verilog/netlist_names.hpp"
#include "netlist/verilog/reader.hpp"
#include "netlist/wires/spef.hpp"

#include <cmath>

namespace flmagen {
namespace {

constexpr const char* flat_header = "A flat copy, with plain names, for OpenSTA.";

/// A missing table would count as no delay or no energy.
void require_tables(const Netlist& netlist) {
    for (const Instance& instance : netlist.instances)
        for (const liberty::Pin& output : instance.cell->outputs) {
            const auto has_power = [](const liberty::Pin& pin) { return !pin.powers.empty(); };
            const bool powered =
                has_power(output) || std::ranges::any_of(instance.cell->inputs, has_power);
            if (!instance.inputs.empty() && instance.cell->kind != liberty::Cell::Kind::macro &&
                (output.arcs.empty() || !powered))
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
    if (job.effort.searches()) report.tools["abc"] = tools::abc.version();
    return report;
}

void report_flags(Report& report, const PowerJob& job, const Netlist& netlist) {
    std::vector<std::string> clocks;
    for (const NetId net : netlist.clock_nets()) clocks.push_back(netlist.net_names[net]);
    if (!clocks.empty()) report.parameters.add("clock", join(clocks, ","));
    for (const char* name : {"reset", "scope", "from", "to", "spef", "sdc", "effort"})
        if (job.flags.contains(name)) report.parameters.add(name, job.flags.at(name));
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

Netlist read_design(const PowerJob& job, const Cells& cells) {
    const verilog::Preprocessing preprocessing =
        verilog::preprocessing_of(job.defines, job.includes);
    if (!job.rtl.empty())
        return lower_rtl({job.rtl, job.top, preprocessing, job.parameters}, *cells.catalog.library);
    NetlistFiles files{{}, preprocessing};
    for (const std::string& file : job.netlists) files.streams.push_back(open_text(file));
    return read_netlist(files, job.top, cells.catalog.library);
}

/// From the SDC file, the generated modules' attributes, and the flags. It marks the design's
/// clocks.
Constraints constraints_of(const PowerJob& job, Netlist& design, const Cells& cells,
                           Report& report) {
    Constraints constraints = settle_clocks(
        design, job.clock_options(),
        job.sdc.empty() ? SdcFile() : read_sdc(open_text(job.sdc), design, !job.rtl.empty()),
        cells.default_mhz, report.warnings);
    const Wires of_sdc = std::exchange(constraints.wires, job.measurement.wires(cells));
    if (!of_sdc.net_ff.empty() && (job.measurement.place || !job.spef.empty())) {
        report.warnings.emplace_back("set_load on a net has no effect beside --spef or --place");
    } else if (!of_sdc.net_ff.empty()) {
        constraints.wires.source = Wires::Source::sdc;
        constraints.wires.net_ff = of_sdc.net_ff;
    }
    for (const std::string& file : job.rtl.empty() ? job.netlists : job.rtl)
        for (const ModuleConstraints& module : read_module_constraints(file))
            module.apply(design, constraints);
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
    Mapped mapped{std::move(netlist), constraints};
    if (constraints.wires.source == Wires::Source::placement) {
        bench.console.status("placing with graywolf");
        mapped.place();
    }
    bench.console.status("timing with OpenSTA");
    const liberty::Catalog& catalog = bench.cells.catalog;
    const double slack_ps =
        sign_off(plain_copy(mapped.netlist).netlist, {catalog, mapped.constraints}, catalog,
                 {flat_header}, bench.workspace);
    return {std::move(mapped), slack_ps};
}

Implementation synthesize_rtl(const Netlist& lowered, const Constraints& constraints,
                              const EffortOptions& effort, const Bench& bench, Report& report) {
    RtlSource source(lowered, constraints, bench.cells.catalog, "Mapped by: " + report.command,
                     effort);
    Implementation built = implement(source, bench);
    require_tables(built.mapped.netlist);
    report.files["mapped"] = source.plan().own_file;
    if (const auto warning = source.area_warning(built)) report.warnings.push_back(*warning);
    return built;
}

/// What a file of activity says of the clock.
struct Recording {
    std::optional<DumpTiming> dump;
    std::optional<Counts> counts;
};

/// The file's time sets the clocks, unless a flag does, or it has no true time.
Recording survey(const PowerJob& job, const Netlist& design, Constraints& constraints,
                 Report& report) {
    Recording recording;
    if (!job.recorded()) return recording;
    if (!job.resets.empty())
        report.warnings.emplace_back("--reset has no effect, since the file drives every input");
    const Clock::Pace pace = constraints.clocks[constraints.main_clock].pace;
    RecordingOptions options = job.recording_options();
    if (pace == Clock::Pace::flag) options.freq_mhz = 1e6 / constraints.period_ps;
    const double period_ps =
        job.vcd.empty()
            ? recording.counts.emplace(options, design).period_ps
            : recording.dump
                  .emplace(survey_dump(options, design, constraints.period_ps, report.warnings))
                  .period_ps;
    const bool has_time = !options.freq_mhz && !(recording.dump && recording.dump->counted_time);
    if (pace == Clock::Pace::sdc && has_time &&
        std::abs(period_ps / constraints.period_ps - 1) > 1e-3)
        report.warnings.push_back(fmt::format(
            "the activity's {:.4g} MHz replace the SDC file's {:.4g}; --freq sets another",
            1e6 / period_ps, 1e6 / constraints.period_ps));
    if (has_time || pace != Clock::Pace::sdc) constraints.period_ps = period_ps;
    if (has_time) constraints.clocks[constraints.main_clock].pace = Clock::Pace::recorded;
    if (recording.dump) recording.dump->stretch_to(constraints.period_ps);
    if (design.clock_nets().size() > 1)
        follow_recorded_clocks(constraints, design,
                               recording.counts ? recording.counts->clock_periods
                                                : dumped_clock_periods(options, design));
    return recording;
}

void slow_down(Implementation& built, Recording& recording, const Bench& bench, Report& report) {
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
    if (recording.dump) recording.dump->stretch_to(constraints.period_ps);
}

/// Work whose refusal still leaves the netlist its area.
void on_netlist(const Netlist& netlist, const std::function<void()>& work) {
    try {
        work();
    } catch (const InputError& error) {
        throw Unsimulable(error, netlist);
    }
}

void require_recording_of_macros(const Netlist& netlist) {
    for (const Instance& instance : netlist.instances)
        if (const int pin = instance.cell->recorded_input;
            pin >= 0 && instance.inputs[pin] >= first_net)
            netlist.locate(instance.line)
                .refuse("the macro {} has no function, so its outputs cannot be simulated; give "
                        "--vcd with the design's inputs and those outputs, such as {}, or --saif "
                        "with every net",
                        quote(instance.cell->whole), quote(netlist.net_names[instance.outputs[0]]));
}

void measure_design(const PowerJob& job, const Bench& bench, Report& report) {
    const Cells& cells = bench.cells;
    bench.console.status(job.rtl.empty() ? "reading the netlist" : "reading the design with Yosys");
    Netlist design = read_design(job, cells);
    report.top = design.name;
    report.warnings.insert(report.warnings.end(), design.warnings.begin(), design.warnings.end());
    if (job.rtl.empty())
        on_netlist(design, [&] {
            const Connectivity without_loops(design);
            require_tables(design);
        });
    Constraints constraints = constraints_of(job, design, cells, report);
    Recording recording = survey(job, design, constraints, report);
    Implementation built = job.rtl.empty()
                               ? time_as_it_is(std::move(design), constraints, bench)
                               : synthesize_rtl(design, constraints, job.effort, bench, report);
    if (built.slack_ps < 0 && clocks_are_free(constraints))
        slow_down(built, recording, bench, report);
    // A dump whose times might have been mere counts has turned out to have a clock that is met.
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
    if (built.slack_ps < 0) return;
    if (!job.recorded()) on_netlist(netlist, [&] { require_recording_of_macros(netlist); });
    bench.console.status("counting the activity");
    const auto activity_of = [&](const Mapped& mapped, const EnergyModel& model) {
        const StartLevels start = mapped.start();
        const auto& [dump, counts] = recording;
        return counts ? counted_activity(job.recording_options(), model, *counts)
               : dump
                   ? dumped_activity(job.recording_options(), model, *dump, start)
                   : driven_activity(job.measurement, model, mapped.constraints, start, bench.jobs);
    };
    // Vectors from a pipe can be read only once.
    if (job.measurement.vectors.empty() ||
        std::filesystem::is_regular_file(job.measurement.vectors))
        report_energy_before(report, built, cells.catalog,
                             [&](const Mapped& before, const EnergyModel& model) {
                                 return measure(model, *activity_of(before, model));
                             });
    const EnergyModel model(netlist, environment, cells.catalog);
    report_activity(report, model, activity_of(built.mapped, model),
                    recording.counts ? "" : "activity.saif", bench.workspace);
}

} // namespace

Outcome estimate_power(const PowerJob& job, const LibraryOptions& library,
                       const std::filesystem::path& folder, int jobs, Console& console) {
    const LibrarySource source(library, console);
    const OutputFolder output(folder.empty() ? folder_of(job, source) : folder, "power",
                              {"report.json", "report.html"}, inputs_of(job, source));
    const Cells cells = load_all_cells(source, jobs);
    Outcome outcome{begin_report(job, source, cells), output.path()};
    Report& report = outcome.report;
    Workspace workspace;
    try {
        measure_design(job, {cells, jobs, workspace, console}, report);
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
