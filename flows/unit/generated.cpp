// The pipeliner works from estimated delays. When a mapped netlist misses its clock by some
// fraction, the estimates were optimistic by that fraction, so the next plan targets a period that
// much shorter. An accumulator's loop and the stages around it are tightened separately.
#include "flows/unit/generated.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "flows/tools/tool.hpp"
#include "flows/unit/verify.hpp"
#include "flows/unit/workload.hpp"
#include "netlist/verilog/graph_writer.hpp"
#include "netlist/verilog/module_constraints.hpp"
#include "netlist/wires/clock_tree.hpp"

namespace flmagen {
namespace {

constexpr struct Replanning {
    /// Sizing is not expected to speed a design up by more than this factor over its estimate.
    double hopeless = 2;
    /// The estimates are pessimistic, so --goal latency first plans for a period this many times
    /// longer. Sizing can often recover the difference.
    double latency_optimism = 1.15;
    /// One attempt's shortfall scales the planned period by no less than this.
    double least_share = 0.7;
    /// Tightens a little more than the shortfall, so that the plan does change.
    double stage_overshoot = 0.98;
    double loop_overshoot = 0.96; ///< The same for a loop, whose choices lie further apart.
    double least_gates = 2;       ///< No stage is planned for fewer gate delays.
    int sample_cycles = 256;      ///< For sizing, a dot unit's vectors are cut to this many cycles.
} replanning;

std::string port_names(const std::vector<PortSpec>& ports) {
    std::vector<std::string> names;
    names.reserve(ports.size());
    for (const PortSpec& port : ports)
        names.push_back(port.width == 1 ? port.name
                                        : fmt::format("{}[{}:0]", port.name, port.width - 1));
    return join(names, ", ");
}

std::optional<double> period_of(std::optional<double> mhz) {
    return mhz ? std::optional(1e6 / *mhz) : std::nullopt;
}

} // namespace

GeneratedUnit::GeneratedUnit(const Job& job, const Unit& unit, std::string command,
                             const Bench& bench)
    : job_(job), unit_(unit), command_(std::move(command)), bench_(bench),
      period_ps_(period_of(job.frequency_mhz(bench.cells))),
      target_{Technology(bench.cells.catalog, job.measurement.wires(bench.cells).per_pin_ff,
                         job.techniques),
              {period_ps_, job.stages, job.goal},
              !job.no_clock_gating && bench.cells.catalog.clock_gate},
      generator_(unit, bench.jobs, job.pins) {
    if (job.measurement.place) {
        const TreePrices prices =
            tree_prices(bench.cells.catalog, job.measurement.wires(bench.cells).per_pin_ff);
        target_.technology.register_clock_fj += prices.sink_fj;
        target_.technology.gate_branch_fj = prices.branch_fj;
    }
    const bool mapping = job.until != Until::verilog;
    if (mapping && period_ps_ && job.goal == Goal::latency && !job.stages)
        target_.pipeline.period_ps = replanning.latency_optimism * *period_ps_;
    if (mapping && !period_ps_ && job.goal != Goal::latency)
        bench.console.note("with --stages and no --freq the netlist is not built for speed; for "
                           "that add --goal latency, or --freq");
    bench.console.status("generating " + unit.name);
    const auto refuse = [&](const std::string& reason) {
        throw RunError("the clock of {:g} MHz cannot be met{} on {}, where {}; lower --freq{}",
                       job.frequency_mhz(bench.cells).value_or(0),
                       job.stages ? fmt::format(" with --stages {}", *job.stages) : "",
                       bench.cells.report.name, reason, job.stages ? ", or raise --stages" : "");
    };
    const double planned_ps = target_.pipeline.period_ps.value_or(unhurried_ps);
    const double least_ps = target_.technology.register_delay_ps +
                            replanning.least_gates * target_.technology.gate_delay_ps;
    if (planned_ps < least_ps)
        refuse(fmt::format("a register and {:g} gates alone allow about {:g} MHz",
                           replanning.least_gates, rounded_down(1e6 / least_ps, 2)));
    generate();
    // A run that maps is not refused here, since only the mapped netlist shows which clock can be
    // met.
    if (!mapping && design_.estimate.period_ps > replanning.hopeless * planned_ps)
        refuse(fmt::format("estimated delays allow about {:g} MHz, and a full run reaches at most "
                           "twice that",
                           rounded_down(1e6 / design_.estimate.period_ps, 2)));
}

void GeneratedUnit::generate() {
    design_ = generator_(target_);
    const bool hurried = job_.goal == Goal::latency && !period_ps_;
    Constraints constraints{
        period_ps_.value_or(hurried ? design_.estimate.period_ps / replanning.hopeless
                                    : unhurried_ps),
        job_.measurement.wires(bench_.cells)};
    for (const Signal held : design_.slow_registers)
        constraints.multi_cycle[held.wire()] = design_.slow_cycles;
    if (const auto& domain = unit_.reference.domain)
        constraints.ranges.push_back({unit_.operands[0].name, 0, domain->inputs - 1});
    const std::string comment = header();
    const std::string attributes =
        ModuleConstraints{job_.top, constraints.ranges, slow_registers(),
                          design_.slow_registers.empty() ? 1 : design_.slow_cycles}
            .attributes();
    plan_ = {.graph = design_.graph,
             .module = job_.top,
             .verilog =
                 write_verilog(design_.graph, job_.top, design_.latency > 0, {comment, attributes}),
             .preamble = {comment + "Mapped to " + bench_.cells.report.name + ".", attributes},
             .constraints = constraints,
             .free_clock = !period_ps_,
             .goal = job_.goal,
             .strained = hurried || !design_.estimate.meets_clock,
             .techniques = job_.techniques,
             .effort = job_.trial ? EffortOptions() : job_.effort,
             .may_change_registers = true};
}

std::string GeneratedUnit::header() const {
    const UnitDescription& description = describe_unit(unit_.name);
    std::string notes = fmt::format("Function: {}\nInputs: {}{}\nOutputs: {}\n",
                                    unit_.function.empty() ? description.ports : unit_.function,
                                    design_.latency > 0 ? "clk (rising edge), " : "",
                                    port_names(unit_.inputs()), port_names(unit_.outputs()));
    notes += design_.latency == 0
                 ? "Latency: 0, combinational\n"
                 : fmt::format("Latency: {} cycle{}{}\n", design_.latency,
                               design_.latency == 1 ? "" : "s",
                               unit_.kind->accumulates() ? " from the last term to done" : "");
    if (unit_.lanes > 1)
        notes += fmt::format(
            "Each of a and b holds {} words, lane 0 in the low bits. Fill a vector's last "
            "cycle with zeros.\n",
            unit_.lanes);
    if (job_.handshake == Handshake::ready)
        notes += "The latency grows by each cycle in which in_ready is low.\n";
    if (!design_.slow_registers.empty())
        notes += fmt::format("The latency grows by each cycle in which ready is low.\n"
                             "The registers {} start paths of {} cycles; see the SDC file.\n",
                             slow_registers(), design_.slow_cycles);
    return fmt::format("Module {}: {}.\nMade by flmagen {} with: {}\n{}", job_.top,
                       description.summary, version(), command_, notes);
}

std::string GeneratedUnit::slow_registers() const {
    return design_.slow_registers.empty()
               ? ""
               : design_.graph.name_stem(design_.slow_registers[0].node()) + "*";
}

int GeneratedUnit::sampled_terms() const {
    return std::min(unit_.kind->terms(), replanning.sample_cycles * unit_.lanes);
}

Trace GeneratedUnit::sample() const {
    return random_trace_of(unit_, design_, Random(tuning_seed), sampled_terms(), cycles_per_trace);
}

Rows GeneratedUnit::search_inputs(std::uint64_t index, std::size_t cycles) const {
    return random_trace_of(unit_, design_, Random(tuning_seed - 1, index), sampled_terms(), cycles)
        .inputs;
}

bool GeneratedUnit::ends_in_loop(const Miss& miss) const {
    return std::ranges::any_of(design_.loop_registers,
                               [&](Signal held) { return held.wire() == miss.endpoint; });
}

bool GeneratedUnit::can_replan(const Miss& miss) const {
    // A dot unit can add pipeline stages around its accumulator's loop, even when the loop itself
    // cannot be made faster.
    return design_.estimate.meets_clock || (!design_.loop_registers.empty() && !ends_in_loop(miss));
}

void GeneratedUnit::replan(const Miss& miss) {
    const double period_ps = period_ps_.value_or(unhurried_ps);
    const double shortfall =
        std::max(replanning.least_share, period_ps / (period_ps - miss.slack_ps));
    if (ends_in_loop(miss)) {
        target_.loop_share *= replanning.loop_overshoot * shortfall;
    } else {
        const double planned_ps = target_.pipeline.period_ps.value_or(0);
        target_.pipeline.period_ps = replanning.stage_overshoot * shortfall *
                                     std::min(design_.estimate.period_ps, planned_ps);
        target_.loop_share *= planned_ps / *target_.pipeline.period_ps;
    }
    generate();
}

std::vector<Comparison> GeneratedUnit::verify(const Mapped& mapped) const {
    if (job_.trial) return {};
    const Graph unmapped = unmap(mapped.netlist).graph;
    return compare_with_model(
        unit_, design_, {{"generated netlist", &design_.graph}, {"mapped netlist", &unmapped}},
        job_.measurement.seed, bench_.jobs);
}

} // namespace flmagen
