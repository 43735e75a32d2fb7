#include "flows/unit/run.hpp"

#include "base/error.hpp"
#include "base/files.hpp"
#include "base/text.hpp"
#include "flows/implement/implement.hpp"
#include "flows/measure/breakdown.hpp"
#include "flows/system/naming.hpp"
#include "flows/system/output_folder.hpp"
#include "flows/tools/iverilog.hpp"
#include "flows/tools/tool.hpp"
#include "flows/unit/accuracy.hpp"
#include "flows/unit/operations.hpp"
#include "flows/unit/verify.hpp"
#include "flows/unit/workload.hpp"
#include "gen/traces.hpp"
#include "netlist/activity/saif.hpp"
#include "netlist/verilog/cell_models.hpp"
#include "reports/html.hpp"
#include "reports/json.hpp"
#include "reports/summary.hpp"

namespace flmagen {
namespace {

Harness harness_of(const RunContext& run, const Design& design) {
    return {run.job.top, design.latency > 0, run.unit.inputs(), run.unit.outputs()};
}

void warn(const RunContext& run, Report& report, const std::string& warning) {
    run.console.warn(report.warnings.emplace_back(warning));
}

Report begin_report(const RunContext& run) {
    const Job& job = run.job;
    Report report;
    report_parameters(report, run.unit);
    report.top = job.top;
    report.command = run.command;
    report.pdk = run.cells.report;
    report.frequency_mhz = run.frequency_mhz();
    if (job.stages) report.parameters.emplace_back("stages", *job.stages);
    report.parameters.emplace_back("goal",
                                   job.flags.contains("goal") ? job.flags.at("goal") : "energy");
    report_measurement(report, job.measurement);
    if (job.flags.contains("sim")) report.parameters.emplace_back("sim", job.flags.at("sim"));
    for (const char* name : {"ops", "sim", "vectors"})
        if (job.until != Until::energy && job.flags.contains(name))
            warn(run, report,
                 fmt::format("--{} has no effect with --until, which measures no energy", name));
    if (run.unit.terms > 0) report.parameters.emplace_back("no-clock-gating", !job.clock_gating);
    report.exact = !run.unit.elementary && !run.unit.truth;
    report.accuracy = measure_accuracy(run.unit, {20'000, job.measurement.seed, run.jobs});
    if (const auto warning =
            report.accuracy ? accuracy_warning(run.unit, *report.accuracy) : std::nullopt)
        warn(run, report, *warning);
    return report;
}

void report_design(const RunContext& run, Report& report, const Design& design) {
    const Graph& graph = design.graph;
    const Technology technology(run.cells.catalog, 0);
    double area_um2 = 0;
    for (const Node& node : graph.nodes) area_um2 += technology[node.gate].area_um2;
    report.latency_cycles = design.latency;
    if (run.unit.terms > 0) report.cycles_per_vector = cycles_per_vector(run.unit, design);
    report.structure = {graph.count(Gate::full_adder), graph.count(Gate::half_adder),
                        graph.count(Gate::flip_flop), area_um2};
    Random random(run.job.measurement.seed);
    const std::size_t operations = std::clamp<std::size_t>(2'000'000 / graph.size(), 50, 500);
    run.workspace.keep(report.files["testbench"] = run.job.top + "_tb.v",
                       write_testbench(harness_of(run, design),
                                       checking_trace(run.unit, design, random, operations)));
    report.files["verilog"] = run.job.top + ".v";
}

void verify_mapped(const RunContext& run, Report& report, const Implementation& mapped) {
    run.console.status("verifying");
    const Graph& source = mapped.design.graph;
    const Unmapped unmapped = unmap(mapped.netlist);
    report.comparisons =
        compare_with_model(run.unit, mapped.design,
                           {{"generated netlist", &source}, {"mapped netlist", &unmapped.graph}},
                           run.job.measurement.seed, run.jobs);
    if (!run.job.proof_limit_s) return;
    run.console.status("proving with ABC");
    const RegisterPairs registers = pair_registers(source, mapped.bindings, mapped.netlist,
                                                   unmapped, run.cells.catalog.flip_flop);
    report.proved = prove_equal(source, unmapped.graph, registers, *run.job.proof_limit_s);
    if (!*report.proved)
        warn(run, report, "the proof ran out of time, so nothing is proved; raise --prove-limit");
}

void report_mapped(const RunContext& run, Report& report, const Implementation& mapped) {
    report.frequency_mhz = mapped.frequency_mhz;
    report.files["yosys_script"] = "synth.ys";
    const std::size_t known = report.warnings.size();
    report_netlist(report, mapped.netlist, mapped.environment, mapped.slack_ps, run.job.top,
                   run.workspace);
    for (const std::string& warning : std::span(report.warnings).subspan(known))
        run.console.warn(warning);
}

void measure_energy(const RunContext& run, Report& report, const Implementation& mapped,
                    const std::vector<Values>& given) {
    run.console.status("simulating with gate delays");
    const MeasurementOptions& options = run.job.measurement;
    const EnergyModel model(mapped.netlist, mapped.environment, run.cells.catalog);
    const Workload workload =
        given.empty() ? random_workload(run.unit, mapped.design, options.seed, options.ops)
                      : given_workload(run.unit, mapped.design, given);
    std::optional<IverilogSimulation> peer;
    std::function<Activity(const Trace&, std::size_t)> timed;
    if (run.job.iverilog) {
        peer.emplace(model.tables, harness_of(run, mapped.design), model.period);
        timed = [&](const Trace& trace, std::size_t index) {
            return peer->measure(trace, "trace" + std::to_string(index));
        };
    }
    const Measurement measurement = measure(model, workload, run.jobs, timed);
    report_energy(report, model, measurement,
                  fmt::format("{}, {} simulator",
                              given.empty() ? fmt::format("random operands, seed {}", options.seed)
                                            : "vectors from " + quote(options.vectors),
                              peer ? "iverilog's" : "built-in"));
    report.comparisons.push_back(
        {"mapped netlist with gate delays", "the model", measurement.operations});
    run.workspace.keep(report.files["saif"] = run.job.top + ".saif",
                       write_saif(mapped.netlist, measurement.timed, measurement.operations));
}

} // namespace

std::map<std::string, std::string> tool_versions(const Job& job) {
    std::map<std::string, std::string> versions = {{"flmagen", version()}};
    std::vector<const Tool*> needed;
    if (job.until != Until::verilog) needed = {&tools::yosys, &tools::opensta};
    if (job.proof_limit_s) needed.push_back(&tools::abc);
    if (job.iverilog && job.until == Until::energy) needed.push_back(&tools::iverilog);
    for (const Tool* tool : needed) versions[tool->name] = tool->version();
    return versions;
}

std::string job_key(const Job& job, const LibrarySource& source,
                    const std::map<std::string, std::string>& tools) {
    std::string text = build_hash() + job.command(source) + source.content_hash;
    if (!job.measurement.vectors.empty()) text += file_sha256(job.measurement.vectors);
    for (const auto& tool : tools) text += "\n" + tool.second;
    return sha256(text);
}

void report_parameters(Report& report, const Unit& unit) {
    report.unit = unit.name;
    for (const Setting& setting : unit.parameters)
        std::visit([&](const auto& value) { report.parameters.emplace_back(setting.first, value); },
                   setting.second);
}

void report_measurement(Report& report, const MeasurementOptions& options) {
    auto& parameters = report.parameters;
    if (report.frequency_mhz) parameters.emplace_back("freq", *report.frequency_mhz);
    parameters.emplace_back("wire-cap", options.wire_cap_ff);
    parameters.emplace_back("seed", static_cast<std::int64_t>(options.seed));
    if (options.ops) parameters.emplace_back("ops", static_cast<std::int64_t>(*options.ops));
    if (!options.vectors.empty()) parameters.emplace_back("vectors", options.vectors);
}

void report_netlist(Report& report, const Netlist& netlist, const Environment& environment,
                    double slack_ps, const std::string& stem, Workspace& workspace) {
    const Connectivity wiring(netlist);
    const std::size_t over =
        nets_over_limits(netlist, wiring, analyze(netlist, wiring, environment));
    report.timing = {slack_ps, over};
    if (over > 0)
        report.warnings.push_back(fmt::format(
            "{} nets pass the library's limit on slew or load, where its tables are extrapolated",
            over));
    report_area(report, netlist);
    workspace.keep(report.files["cell_models"] = "cells.v", write_cell_models(netlist.cells()));
    report.files.insert({{"mapped", stem + ".mapped.v"},
                         {"sdc", stem + ".sdc"},
                         {"liberty", "cells.lib"},
                         {"opensta_script", "timing.tcl"}});
}

Report run_job(const Job& job, const Unit& unit, const LibrarySource& source, const Cells& cells,
               int jobs, Workspace& workspace, Console& console) {
    const auto is_top = [&](const PortSpec& port) { return port.name == job.top; };
    if (cells.catalog.library->find(job.top) != nullptr ||
        std::ranges::any_of(unit.inputs(), is_top) || std::ranges::any_of(unit.outputs(), is_top))
        throw InputError("--name {} is the name of a port or of a cell; choose another",
                         quote(job.top));
    const std::string& vectors = job.measurement.vectors;
    const std::vector<Values> given = vectors.empty()
                                          ? std::vector<Values>()
                                          : read_operations(unit, open_text(vectors), console);
    const RunContext run{job, unit, cells, job.command(source), jobs, workspace, console};
    Report report = begin_report(run);
    if (job.until == Until::verilog) {
        const Design design = generate_verilog(run);
        report_design(run, report, design);
        report.comparisons = compare_with_model(
            unit, design, {{"generated netlist", &design.graph}}, job.measurement.seed, jobs);
        if (!design.estimate.meets_clock)
            warn(run, report,
                 fmt::format(
                     "by estimated delays this reaches only {:.3g} MHz; a full run will tell",
                     1e6 / design.estimate.period_ps));
        return report;
    }
    const Implementation mapped = implement(run);
    report_design(run, report, mapped.design);
    verify_mapped(run, report, mapped);
    report_mapped(run, report, mapped);
    if (job.until == Until::energy && mapped.slack_ps >= 0)
        measure_energy(run, report, mapped, given);
    return report;
}

std::optional<std::string> timing_failure(const std::string& json) {
    const Record report = read_record(json).value_or(Record());
    if (report["timing.met"] != Value(false)) return std::nullopt;
    const double late_ps = -report.number("timing.slack_ps");
    const double mhz = report.number("frequency_mhz");
    return fmt::format("timing is missed by {:.1f} ps at {:g} MHz, so there is no energy figure; "
                       "lower --freq to about {:g}{}",
                       late_ps, mhz, rounded_down(0.99e6 / (1e6 / mhz + late_ps), 3),
                       report.has("parameters.stages") ? ", or raise --stages" : "");
}

std::string keep_report(Report report, Workspace& workspace) {
    report.files["html"] = "report.html";
    std::string json = to_json(report);
    workspace.keep("report.json", json);
    workspace.keep("report.html", to_html(report_page(read_record(json).value_or(Record()))));
    return json;
}

Outcome run_in_folder(const Job& job, const LibraryOptions& library,
                      const std::filesystem::path& folder, int jobs, Console& console) {
    const Unit unit = make_unit(job.unit, job.parameters);
    const LibrarySource source(library, console);
    const std::map<std::string, std::string> tools = tool_versions(job);
    const OutputFolder output(folder.empty() ? default_folder(job.unit, job.flags, source) : folder,
                              "run", {"report.json", "report.html", job.top + ".v"},
                              source.pdk.files);
    // Vectors from a pipe can be read only once, so they cannot be hashed first.
    const bool repeatable = job.measurement.vectors.empty() ||
                            std::filesystem::is_regular_file(job.measurement.vectors);
    const std::string key = repeatable ? job_key(job, source, tools) : "";
    if (repeatable && output.holds(key)) {
        const std::string json = read_bytes(output.path() / "report.json");
        console.note("the folder already holds this run, unchanged");
        for (const Record& warning : read_record(json).value_or(Record()).array("warnings"))
            console.warn(warning.text(""));
        return {json, output.path()};
    }
    Workspace workspace;
    Report report =
        run_job(job, unit, source, load_synthesis_cells(source, jobs), jobs, workspace, console);
    report.tools = tools;
    Outcome outcome{keep_report(report, workspace), output.path()};
    output.publish(workspace, report.proved == false ? "" : key);
    return outcome;
}

} // namespace flmagen
