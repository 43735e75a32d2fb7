#include "flows/unit/run.hpp"

#include "base/error.hpp"
#include "base/files.hpp"
#include "base/side_by_side.hpp"
#include "base/text.hpp"
#include "flows/handover/orfs.hpp"
#include "flows/library/run_name.hpp"
#include "flows/system/output_folder.hpp"
#include "flows/tools/abc.hpp"
#include "flows/tools/tool.hpp"
#include "flows/unit/accuracy.hpp"
#include "flows/unit/candidates.hpp"
#include "flows/unit/diagram.hpp"
#include "flows/unit/handover.hpp"
#include "flows/unit/layout.hpp"
#include "flows/unit/operations.hpp"
#include "flows/unit/verify.hpp"
#include "flows/unit/workload.hpp"
#include "gen/offered.hpp"
#include "gen/units/own_module.hpp"
#include "reports/json.hpp"

namespace flmagen {
namespace {

/// The number of samples for a unit with too many inputs to try all. `flmagen accuracy` takes more.
constexpr std::uint64_t accuracy_samples = 20'000;

Report begin_report(const Job& job, const Unit& unit, const LibrarySource& source,
                    const Bench& bench) {
    Report report;
    report_parameters(report, unit);
    report.top = job.top;
    report.command = job.command(source);
    report.pdk = bench.cells.report;
    report.frequency_mhz = job.frequency_mhz(bench.cells);
    if (job.stages) report.parameters.add("stages", *job.stages);
    report.parameters.add("goal", name_in(goal_names(), job.goal));
    for (const char* name : {"adder", "choose", "without", "handshake", "effort"})
        if (job.flags.contains(name) && !report.parameters.has(name))
            report.parameters.add(name, job.flags.at(name));
    if (job.layout) report.parameters.add("layout", true);
    if (job.busy_percent) report.parameters.add("busy", *job.busy_percent);
    job.measurement.report_to(report);
    if (job.flags.contains("sim")) report.parameters.add("sim", job.flags.at("sim"));
    for (const char* name : {"ops", "sim", "busy"})
        if (job.until != Until::energy && job.flags.contains(name))
            report.warnings.push_back(
                fmt::format("--{} has no effect with --until, which measures no energy", name));
    if (job.until != Until::energy && job.flags.contains("vectors"))
        report.warnings.emplace_back(
            "with --until no energy is measured, so --vectors can serve only the accuracy");
    if (!unit.kind->control_inputs().empty())
        report.parameters.add("no-clock-gating", job.no_clock_gating);
    report.exact = !unit.reference.function && !unit.source;
    if (unit.source)
        report.warnings.insert(report.warnings.end(), unit.source->warnings.begin(),
                               unit.source->warnings.end());
    return report;
}

/// `given` are the operations of --vectors, which replace random samples.
void report_accuracy(Report& report, const Job& job, const Unit& unit, const Operations& given,
                     int jobs) {
    if (job.trial) return;
    const AccuracyOptions options{accuracy_samples, job.measurement.seed, jobs};
    report.accuracy = given.empty() || is_exhaustive(unit, options)
                          ? measure_accuracy(unit, options)
                          : measure_accuracy(unit, given, job.measurement.vectors, jobs);
    if (!report.accuracy) return;
    for (const std::string& warning : accuracy_warnings(unit, *report.accuracy))
        report.warnings.push_back(warning);
}

/// `mapped` is null if the run stops at the Verilog.
void report_design(Report& report, const Job& job, const Unit& unit, const GeneratedUnit& generated,
                   const Mapped* mapped, const Bench& bench) {
    const Design& design = generated.design();
    const Graph& graph = design.graph;
    const Technology technology(bench.cells.catalog, 0);
    double area_um2 = 0;
    for (const Node& node : graph.nodes) area_um2 += technology[node.gate].area_um2;
    report.latency_cycles = design.latency;
    if (unit.kind->accumulates()) report.cycles_per_vector = unit.kind->interval(design);
    report.structure = {graph.count(Gate::full_adder), graph.count(Gate::half_adder),
                        graph.count(Gate::flip_flop), area_um2, design.adder_bits};
    if (!job.trial) keep_files_for_flows(report, job, unit, generated, mapped, bench);
}

void stop_at_verilog(Report& report, const Job& job, const Unit& unit,
                     const GeneratedUnit& generated, const Bench& bench) {
    const Design& design = generated.design();
    if (job.trial && !design.estimate.meets_clock)
        throw RunError("by estimated delays it reaches only {:.3g} MHz",
                       1e6 / design.estimate.period_ps);
    if (job.trial) return;
    bench.workspace.keep(job.top + ".v", generated.plan().verilog);
    report.wires = describe_wires(generated.plan().constraints.wires);
    report.comparisons = compare_with_model(unit, design, {{"generated netlist", &design.graph}},
                                            job.measurement.seed, bench.jobs);
    if (!design.estimate.meets_clock)
        report.warnings.push_back(
            fmt::format("by estimated delays this reaches only {:.3g} MHz; a full run will tell",
                        1e6 / design.estimate.period_ps));
}

void prove(Report& report, const Graph& source, const Mapped& mapped, double limit_s) {
    const Unmapped unmapped = unmap(mapped.netlist);
    const RegisterPairs registers(mapped.registers, unmapped);
    const bool proved =
        prove_equal({source, registers.source}, {unmapped.graph, registers.mapped}, limit_s);
    report.proof = proved ? Proof::proved : Proof::timed_out;
    if (!proved)
        report.warnings.emplace_back(
            "the proof ran out of time, so nothing is proved; raise --prove-limit");
}

/// Adds each block's description to the report, and draws the block diagram.
Report explained(Report report, const Job& job, const Unit& unit, const Graph& graph,
                 const Bench& bench) {
    const auto describe = [&](std::vector<Share>& shares) {
        for (Share& share : shares)
            if (const auto block = std::ranges::find(graph.blocks, share.name, &Block::name);
                block != graph.blocks.end())
                share.description = block->description;
    };
    describe(report.blocks);
    if (report.layout) describe(report.layout->blocks);
    if (job.folder.is_kept) report_diagram(report, unit, graph, bench.workspace);
    return report;
}

/// `given` are the operations of --vectors.
Report run_flow(const Job& job, const Unit& unit, const LibrarySource& source, const Bench& bench,
                const Operations& given) {
    const liberty::Catalog& catalog = bench.cells.catalog;
    check_pins(unit, job.pins);
    Report report = begin_report(job, unit, source, bench);
    GeneratedUnit generated(job, unit, report.command, bench);
    const Design& design = generated.design();
    if (job.until == Until::verilog) {
        report_accuracy(report, job, unit, given, bench.jobs);
        report_design(report, job, unit, generated, nullptr, bench);
        stop_at_verilog(report, job, unit, generated, bench);
        return explained(report, job, unit, design.graph, bench);
    }
    Implementation built = implement(generated, bench, [&] {
        report_accuracy(report, job, unit, given, std::max(1, bench.jobs - 1));
    });
    const Netlist& netlist = built.mapped.netlist;
    const Environment environment(catalog, built.mapped.constraints);
    report_design(report, job, unit, generated, &built.mapped, bench);
    report.comparisons = built.comparisons;
    report.files["yosys_script"] = "synth.ys";
    if (job.prove) {
        bench.console.status("proving with ABC");
        // The search has proved its netlist equal to the one that it started from.
        prove(report, design.graph, built.optimization ? built.optimization->before : built.mapped,
              job.effort.proof_limit_s.value_or(EffortOptions::default_proof_limit_s));
    }
    report_netlist(report, built, environment, bench.workspace);
    if (unit.kind->accumulates()) report.area_per_lane_um2 = netlist.area_um2() / unit.lanes;
    if (job.folder.is_kept && built.slack_ps >= 0 && !generated.plan().free_clock)
        warn_of_wires(report, built.mapped, bench.cells);
    if (job.until != Until::energy || (job.trial && built.slack_ps < 0))
        return explained(report, job, unit, design.graph, bench);
    allow_time_to_settle(built, catalog, report);

    bench.console.status("simulating with gate delays");
    std::optional<IverilogSimulation> peer;
    const auto workload_on = [&](const EnergyModel& model) {
        if (job.simulator == Simulator::iverilog)
            peer.emplace(model.tables, harness_of(job, unit, design), model.period);
        return std::make_unique<Workload>(unit, design, model, job.measurement, bench.jobs, given,
                                          peer ? &*peer : nullptr);
    };
    report_energy_before(report, built, catalog, [&](const Mapped&, const EnergyModel& model) {
        return measure(model, *workload_on(model));
    });
    const EnergyModel model(netlist, {catalog, built.mapped.constraints}, catalog);
    report_activity(report, model, workload_on(model), job.trial ? "" : job.top + ".saif", bench);
    if (job.layout && built.slack_ps < 0)
        report.warnings.emplace_back(
            "no layout was made, since the netlist already misses its clock");
    else if (job.layout)
        report_layout(report, job, unit, design, built.mapped, source, given, bench);
    return explained(report, job, unit, design.graph, bench);
}

/// The hash of the user's module as Yosys reads it, with all the files that it includes.
std::string source_hash(const Job& job) {
    try {
        return job.make().source.value_or(ModuleSource()).hash;
    } catch (const InputError& error) {
        return error.what(); // the run itself reports it
    }
}

} // namespace

std::map<std::string, std::string> tool_versions(const Job& job, int jobs) {
    std::map<std::string, std::string> versions = {{"flmagen", version()}};
    std::vector<const Tool*> needed;
    if (job.until != Until::verilog) needed = {&tools::yosys, &tools::opensta};
    if (needed.empty() && job.unit == own_module_unit) needed = {&tools::yosys};
    if (job.measurement.place && job.until != Until::verilog) needed.push_back(&tools::graywolf);
    if (job.prove || job.effort.searches()) needed.push_back(&tools::abc);
    if (job.simulator == Simulator::iverilog && job.until == Until::energy)
        needed.push_back(&tools::iverilog);
    if (job.layout) versions["openroad"] = Orfs().version();
    if (job.folder.is_kept && tools::dot.find()) needed.push_back(&tools::dot);
    std::vector<std::string> found(needed.size());
    parallel_for(needed.size(), jobs, [&](std::size_t i, int) { found[i] = needed[i]->version(); });
    for (std::size_t i = 0; i < needed.size(); ++i) versions[needed[i]->name] = found[i];
    return versions;
}

std::string job_key(const Job& job, const LibrarySource& source,
                    const std::map<std::string, std::string>& tools) {
    std::string text = build_hash() + job.command(source) + source.content_hash;
    if (!job.measurement.vectors.empty()) text += file_sha256(job.measurement.vectors);
    if (job.unit == own_module_unit) text += source_hash(job);
    for (const auto& tool : tools) text += "\n" + tool.second;
    return sha256(text);
}

void report_parameters(Report& report, const Unit& unit) {
    report.unit = unit.name;
    for (const Setting& setting : unit.parameters)
        std::visit([&](const auto& value) { report.parameters.add(setting.first, value); },
                   setting.second);
}

Report run_job(const Job& job, const Unit& unit, const LibrarySource& source, const Bench& bench) {
    const liberty::Catalog& catalog = bench.cells.catalog;
    const auto is_top = [&](const PortSpec& port) { return port.name == job.top; };
    if (catalog.library->find(job.top) != nullptr || std::ranges::any_of(unit.inputs(), is_top) ||
        std::ranges::any_of(unit.outputs(), is_top))
        throw InputError("--name {} is the name of a port or of a cell; choose another",
                         quote(job.top));
    if (job.layout) Orfs().require_platform(Destination(catalog), bench.cells.report.name);
    const std::string& vectors = job.measurement.vectors;
    Operations given;
    if (!vectors.empty()) given = read_operations(unit, open_text(vectors), bench.console);
    Cells cells = bench.cells;
    if (!job.techniques.has(Technique::adder_cells)) {
        cells.catalog.full_adder.reset();
        cells.catalog.half_adder.reset();
    }
    const Bench allowed{cells, bench.jobs, bench.workspace, bench.console};
    const UnitFlow flow = [&](const Job& pinned, const Unit& made, const Bench& on) {
        return run_flow(pinned, made, source, on, given);
    };
    return unit.candidates.empty() ? flow(job, unit, allowed)
                                   : run_best_candidate(job, unit, allowed, flow);
}

Outcome run_in_folder(const Job& job, const LibraryOptions& library,
                      const std::filesystem::path& folder, int jobs, Console& console) {
    const LibrarySource source(library, console);
    Job placed = job;
    placed.folder.is_kept = true;
    const std::map<std::string, std::string> tools = tool_versions(placed, jobs);
    const OutputFolder output(folder.empty() ? default_folder(job.unit, job.flags, source) : folder,
                              "run", {"report.json", "report.html", job.top + ".v"},
                              source.pdk.files);
    // Vectors from a pipe can be read only once, so they cannot be hashed first.
    const bool repeatable = job.measurement.vectors.empty() ||
                            std::filesystem::is_regular_file(job.measurement.vectors);
    const std::string key = repeatable ? job_key(job, source, tools) : "";
    if (repeatable && output.holds(key))
        if (const std::optional<Report> stored =
                read_report(read_bytes(output.path() / "report.json"))) {
            console.note("the folder already holds this run, unchanged");
            return {*stored, output.path()};
        }
    Unit unit;
    Cells cells;
    side_by_side(
        jobs, [&] { unit = job.make(); }, [&] { cells = load_synthesis_cells(source, jobs); });
    Workspace workspace;
    // The folder may be a design's own, with a config.mk or a config.json in it.
    for (std::string* name : {&placed.folder.orfs_config, &placed.folder.librelane_config})
        if (!output.is_free(*name)) *name = job.top + "." + *name;
    Report report = run_job(placed, unit, source, {cells, jobs, workspace, console});
    report.tools = tools;
    const auto publish = [&] {
        keep_report(report, workspace);
        // A proof that timed out or a layout that failed may succeed next time, so such a run is
        // not marked as reusable.
        const bool is_whole =
            report.proof != Proof::timed_out && !(report.layout && report.layout->failed_stage);
        output.publish(workspace, is_whole ? key : "");
    };
    // Freeing a library's many small tables takes as long as writing the results.
    side_by_side(jobs, publish, [&] { cells = {}; });
    return {report, output.path()};
}

} // namespace flmagen
