#include "flows/implement/implement.hpp"

#include "base/error.hpp"
#include "base/parallel.hpp"
#include "base/text.hpp"
#include "flows/implement/mapping.hpp"
#include "flows/tools/opensta.hpp"
#include "flows/tools/tool.hpp"
#include "flows/tools/yosys.hpp"
#include "flows/unit/workload.hpp"
#include "gen/search.hpp"
#include "netlist/verilog/graph_writer.hpp"
#include "netlist/verilog/netlist_writer.hpp"
#include "netlist/verilog/reader.hpp"

#include <cmath>

namespace flmagen {
namespace {

constexpr int most_attempts = 7;
/// Sizing has never made up for an estimate that misses by more than this factor.
constexpr double hopeless = 2;
/// A period that no netlist misses.
constexpr double unhurried_ps = 1e8;

std::string header_of(const RunContext& run, const Design& design) {
    const auto list = [](const std::vector<PortSpec>& ports) {
        std::vector<std::string> names;
        names.reserve(ports.size());
        for (const PortSpec& port : ports)
            names.push_back(port.width == 1 ? port.name
                                            : fmt::format("{}[{}:0]", port.name, port.width - 1));
        return join(names, ", ");
    };
    const UnitDescription& description = describe_unit(run.unit.name);
    std::string header = fmt::format(
        "Module {}: {}.\nMade by flmagen {} with: {}\nFunction: {}\nInputs: {}{}\nOutputs: {}\n",
        run.job.top, description.summary, version(), run.command, description.ports,
        design.latency > 0 ? "clk (rising edge), " : "", list(run.unit.inputs()),
        list(run.unit.outputs()));
    header += design.latency == 0
                  ? "Latency: 0, combinational\n"
                  : fmt::format("Latency: {} cycles{}\n", design.latency,
                                run.unit.terms > 0 ? " from the last term to done" : "");
    if (design.multi_cycle.cycles > 1)
        header += fmt::format("Paths from the registers {}_ff* take {} cycles; see the SDC file.\n",
                              design.multi_cycle.block, design.multi_cycle.cycles);
    if (design.multi_cycle.cycles > 1)
        header += "The latency grows by each cycle in which ready is low.\n";
    if (run.unit.elementary)
        header += fmt::format("Input range: x=0..{}\n",
                              Integer(run.unit.elementary->inputs - 1).get_str());
    return header;
}

Target target_of(const RunContext& run) {
    const std::optional<double> mhz = run.frequency_mhz();
    return {Technology(run.cells.catalog, run.job.measurement.wire_cap_ff),
            {mhz ? std::optional(1e6 / *mhz) : std::nullopt, run.job.stages, run.job.goal},
            run.job.clock_gating && run.cells.catalog.clock_gate};
}

std::string verilog_of(const RunContext& run, const Design& design) {
    return write_verilog(design.graph, run.job.top, design.latency > 0, header_of(run, design));
}

Design first_design(const RunContext& run, Generator& generate, const Target& target) {
    if (!target.pipeline.period_ps && run.job.goal != Goal::latency &&
        run.job.until != Until::verilog)
        run.console.note("with --stages and no --freq the netlist is not built for speed; for that "
                         "add --goal latency, or --freq");
    run.console.status("generating " + run.unit.name);
    const auto refuse = [&](double reachable_ps) {
        throw RunError("the clock of {:g} MHz cannot be met{} on {}, where estimated delays allow "
                       "about {:g} MHz; lower --freq{}",
                       run.frequency_mhz().value_or(0),
                       run.job.stages ? fmt::format(" with --stages {}", *run.job.stages) : "",
                       run.cells.report.name, rounded_down(1e6 / reachable_ps, 2),
                       run.job.stages ? ", or raise --stages" : "");
    };
    const double period_ps = target.pipeline.period_ps.value_or(unhurried_ps);
    const double least_ps =
        target.technology.register_delay_ps + 2 * target.technology.gate_delay_ps;
    if (period_ps < least_ps) refuse(least_ps);
    Design design = generate(target);
    if (design.estimate.period_ps > hopeless * period_ps) refuse(design.estimate.period_ps);
    return design;
}

/// Operands that the energy is not measured on, to weigh the sizing and to choose between mappings.
Trace sample_trace(const RunContext& run, const Design& design) {
    Unit short_vectors = run.unit;
    short_vectors.terms = std::min(run.unit.terms, 256);
    return random_workload(short_vectors, design, ~std::uint64_t{0}, 256 * first_samples).trace(0);
}

/// Maps the design in each way, and keeps the best and its files.
Implementation best_mapping(const RunContext& run, const Design& design,
                            const Environment& environment, const std::vector<Mapping>& mappings,
                            double area_weight) {
    const liberty::Catalog& catalog = run.cells.catalog;
    const std::string verilog = verilog_of(run, design);
    std::vector<Workspace> files(mappings.size());
    std::vector<Netlist> netlists(mappings.size());
    std::vector<std::vector<Binding>> bindings(mappings.size());
    parallel_for(mappings.size(), run.jobs, [&](std::size_t i, int) {
        files[i].keep(run.job.top + ".v", verilog);
        Synthesis synthesis = synthesize(design.graph, run.job.top, catalog, mappings[i], files[i]);
        netlists[i] = std::move(synthesis.netlist);
        bindings[i] = std::move(synthesis.bindings);
    });
    const auto [best, slack_ps] = size_and_choose(
        netlists, {catalog, environment, sample_trace(run, design), area_weight}, run.jobs);
    run.workspace.keep_from(files[best]);
    return {design,      std::move(netlists[best]),       std::move(bindings[best]),
            environment, run.frequency_mhz().value_or(0), slack_ps};
}

/// The register with the least slack.
std::string worst_endpoint(const Netlist& netlist, const Environment& environment) {
    const std::vector<NetTiming> timing = analyze(netlist, Connectivity(netlist), environment);
    std::pair<double, std::string> worst(unhurried_ps, "");
    for (const Instance& instance : netlist.instances)
        for (std::size_t i = 0; instance.cell->stores() && i < instance.inputs.size(); ++i)
            worst = std::min(worst, {setup_slack_ps(instance.cell->inputs[i],
                                                    timing[instance.inputs[i]], environment),
                                     instance.name});
    return worst.second;
}

/// Names the cells for their blocks, has OpenSTA time the file, and reads that file back.
void finish(const RunContext& run, Implementation& result) {
    run.console.status("timing with OpenSTA");
    const liberty::Catalog& catalog = run.cells.catalog;
    Netlist& netlist = result.netlist;
    const Unmapped unmapped = unmap(netlist);
    attribute_blocks(
        netlist, result.design.graph, unmapped,
        pair_registers(result.design.graph, result.bindings, netlist, unmapped, catalog.flip_flop));
    name_by_block(netlist, [](const Instance& instance) {
        return instance.cell->stores() || instance.outputs.size() == 2;
    });
    const std::string header =
        header_of(run, result.design) + "Mapped to " + run.cells.report.name + ".";
    const auto time = [&] {
        result.environment.period_ps = 1e6 / result.frequency_mhz;
        result.slack_ps = sign_off(netlist, result.environment, catalog, header, run.workspace);
    };
    if (!run.frequency_mhz()) {
        // The fastest clock of four digits that is met.
        result.environment.period_ps = unhurried_ps;
        double needed_ps = std::max(unhurried_ps - own_slack_ps(netlist, result.environment),
                                    catalog.gate_delay_ps());
        for (int attempt = 0; attempt == 0 || (result.slack_ps < 0 && attempt < most_attempts);
             ++attempt) {
            result.frequency_mhz = rounded_down(0.99999e6 / needed_ps, 4);
            time();
            needed_ps = result.environment.period_ps - result.slack_ps;
        }
    } else {
        time();
    }
    Netlist written = read_netlist(open_text(run.workspace.path() / (run.job.top + ".mapped.v")),
                                   run.job.top, catalog.library);
    written.take_clock("clk");
    written.blocks = netlist.blocks;
    for (std::size_t i = 0; i < written.instances.size(); ++i)
        written.instances[i].block = netlist.instances[i].block;
    netlist = std::move(written);
}

} // namespace

double rounded_down(double value, int digits) {
    const double scale = std::pow(10, digits - 1 - std::floor(std::log10(value)));
    return std::floor(value * scale) / scale;
}

std::optional<double> RunContext::frequency_mhz() const {
    return job.stages || job.measurement.freq_mhz ? job.measurement.freq_mhz : cells.default_mhz;
}

Design generate_verilog(const RunContext& run) {
    Generator generate(run.unit, run.jobs);
    Design design = first_design(run, generate, target_of(run));
    run.workspace.keep(run.job.top + ".v", verilog_of(run, design));
    return design;
}

Implementation implement(const RunContext& run) {
    const liberty::Catalog& catalog = run.cells.catalog;
    Target target = target_of(run);
    const std::optional<double> period_ps = target.pipeline.period_ps;
    // The estimates are cautious, and sizing can often save a stage that they call for.
    if (period_ps && run.job.goal == Goal::latency && !run.job.stages)
        target.pipeline.period_ps = 1.15 * *period_ps;
    Generator generate(run.unit, run.jobs);
    Design design = first_design(run, generate, target);
    const bool hurried = run.job.goal == Goal::latency && !period_ps;

    double margin_ps = 0.01;
    for (int attempt = 1;; ++attempt) {
        run.console.status(
            fmt::format("synthesizing with Yosys{}",
                        attempt == 1 ? "" : fmt::format(", attempt {} at the clock", attempt)));
        const bool pressed = hurried || !design.estimate.meets_clock || attempt > 2;
        std::vector mappings = {Mapping::smallest};
        if (pressed || design.graph.size() < 100'000)
            mappings.push_back(pressed ? Mapping::fastest : Mapping::restructured);
        Environment environment(
            catalog,
            period_ps.value_or(hurried ? design.estimate.period_ps / hopeless : unhurried_ps) -
                margin_ps,
            run.job.measurement.wire_cap_ff);
        environment.multi_cycle = design.multi_cycle;
        Implementation result = best_mapping(run, design, environment, mappings,
                                             target.technology.area_weight(run.job.goal));
        if (!period_ps) result.slack_ps = 0;

        const std::string endpoint = worst_endpoint(result.netlist, environment);
        const bool in_loop = endpoint.starts_with("accumulator_");
        const bool rigid = in_loop || run.unit.terms == 0;
        const bool last = attempt == most_attempts || (rigid && !design.estimate.meets_clock);
        if (result.slack_ps >= 0 || last) {
            finish(run, result);
            if (result.slack_ps >= 0 || last || !period_ps) return result;
            margin_ps -= result.slack_ps; // OpenSTA sees it a little worse than we do
        }
        // The estimates were too hopeful by this much.
        const double shortfall = std::max(0.7, *period_ps / (*period_ps - result.slack_ps));
        if (in_loop) {
            target.loop_share *= 0.96 * shortfall;
        } else {
            const double planned_ps = target.pipeline.period_ps.value_or(0);
            target.pipeline.period_ps =
                0.98 * shortfall * std::min(design.estimate.period_ps, planned_ps);
            target.loop_share *= planned_ps / *target.pipeline.period_ps;
        }
        design = generate(target);
    }
}

} // namespace flmagen
