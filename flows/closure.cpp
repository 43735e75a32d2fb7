#include "flows/closure.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "flows/energy/workload.hpp"
#include "flows/tools/opensta.hpp"
#include "flows/tools/tool.hpp"
#include "flows/tools/yosys.hpp"
#include "gen/design.hpp"
#include "netlist/mapped/sizing.hpp"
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

void keep_verilog(const RunContext& run, const Design& design) {
    run.workspace.keep(
        run.job.top + ".v",
        write_verilog(design.graph, run.job.top, design.latency > 0, header_of(run, design)));
}

Design first_design(const RunContext& run, const Target& target) {
    run.console.status("generating " + run.unit.name);
    const auto refuse = [&](double reachable_ps) {
        throw RunError("the clock of {:g} MHz cannot be met{}, as about {:.3g} MHz is the most "
                       "that {} allows; lower --freq{}",
                       run.frequency_mhz().value_or(0),
                       run.job.stages ? fmt::format(" with --stages {}", *run.job.stages) : "",
                       1e6 / reachable_ps, run.cells.report.name,
                       run.job.stages ? ", or raise --stages" : "");
    };
    const double period_ps = target.pipeline.period_ps.value_or(unhurried_ps);
    const double least_ps =
        target.technology.register_delay_ps + 2 * target.technology.gate_delay_ps;
    if (period_ps < least_ps) refuse(least_ps);
    Design design = generate(run.unit, target, run.jobs);
    if (design.estimate.period_ps > hopeless * period_ps) refuse(design.estimate.period_ps);
    return design;
}

/// Toggles for each cycle, to weigh the sizing, from operands that the energy is not measured on.
std::vector<double> sample_toggles(const RunContext& run, const Design& design,
                                   const Netlist& netlist, const Environment& environment) {
    Unit short_vectors = run.unit;
    short_vectors.terms = std::min(run.unit.terms, 256);
    const Trace trace =
        random_workload(short_vectors, design, ~std::uint64_t{0}, 128 * first_samples).trace(0);
    return toggle_rates(netlist, environment, run.cells.catalog, trace);
}

double own_slack_ps(const Netlist& netlist, const Environment& environment) {
    return worst_slack_ps(netlist, analyze(netlist, Connectivity(netlist), environment),
                          environment);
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
            const double scale = std::pow(10, 3 - std::floor(std::log10(1e6 / needed_ps)));
            result.frequency_mhz = std::floor(1e6 / needed_ps * scale - 0.01) / scale;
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

std::optional<double> RunContext::frequency_mhz() const {
    return job.stages || job.measurement.freq_mhz ? job.measurement.freq_mhz : cells.default_mhz;
}

Design generate_verilog(const RunContext& run) {
    Design design = first_design(run, target_of(run));
    keep_verilog(run, design);
    return design;
}

Implementation implement(const RunContext& run) {
    const liberty::Catalog& catalog = run.cells.catalog;
    Target target = target_of(run);
    const std::optional<double> period_ps = target.pipeline.period_ps;
    Design design = first_design(run, target);
    const bool hurried = run.job.goal == Goal::latency && !period_ps;
    Mapping mapping =
        design.estimate.meets_clock && !hurried ? Mapping::smallest : Mapping::fastest;
    double margin_ps = 0.01;
    for (int attempt = 1;; ++attempt) {
        run.console.status(
            fmt::format("synthesizing with Yosys{}",
                        attempt == 1 ? "" : fmt::format(", attempt {} at the clock", attempt)));
        keep_verilog(run, design);
        Synthesis synthesis =
            synthesize(design.graph, run.job.top, catalog, mapping, run.workspace);
        Environment environment(
            catalog,
            period_ps.value_or(hurried ? design.estimate.period_ps / hopeless : unhurried_ps) -
                margin_ps,
            run.job.measurement.wire_cap_ff);
        environment.multi_cycle = design.multi_cycle;
        const SizingRequest request{sample_toggles(run, design, synthesis.netlist, environment),
                                    target.technology.area_weight(run.job.goal)};
        Implementation result{
            design,
            size_and_buffer(std::move(synthesis.netlist), catalog, environment, request),
            synthesis.bindings,
            environment,
            run.frequency_mhz().value_or(0),
            0};
        result.slack_ps = period_ps ? own_slack_ps(result.netlist, environment) : 0;
        if (getenv("DBG"))
            fmt::print(stderr, "est {} fJ {} um2 {} ps, {} stages; slack {} area {}\n",
                       design.estimate.energy_fj, design.estimate.area_um2,
                       design.estimate.period_ps, design.latency, result.slack_ps,
                       result.netlist.area_um2());
        if (getenv("DBG"))
            for (auto& c : design.choices.asked()) fmt::print(stderr, "{}={} ", c.name, c.taken);
        const bool last = attempt == most_attempts ||
                          (!design.estimate.meets_clock && mapping == Mapping::fastest);
        if (result.slack_ps >= 0 || last) {
            finish(run, result);
            if (result.slack_ps >= 0 || last || !period_ps) return result;
            margin_ps -= result.slack_ps; // OpenSTA sees it a little worse than we do
        }
        // The estimates were too hopeful by this much.
        const double shortfall = std::max(0.7, *period_ps / (*period_ps - result.slack_ps));
        target.pipeline.period_ps =
            0.98 * shortfall *
            std::min(design.estimate.period_ps, target.pipeline.period_ps.value_or(0));
        Design tighter = build(run.unit, target, design.choices);
        if (!tighter.estimate.meets_clock || tighter.estimate.stages > design.estimate.stages)
            tighter = generate(run.unit, target, run.jobs);
        design = std::move(tighter);
        if (!design.estimate.meets_clock || attempt >= 4) mapping = Mapping::fastest;
    }
}

} // namespace flmagen
