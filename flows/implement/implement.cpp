// Timing closure. Each attempt maps the plan in up to two ways, sizes both by flmagen's own timing,
// and keeps the better. If that misses the clock, the source is told by how much and where, and
// plans again. If only OpenSTA finds it missed, the next attempt is sized with that much margin.
// With --place the better mapping is placed, and sized again for the loads of its wires.
// Whatever is kept is written, and read back and verified while OpenSTA times it; all figures come
// from what was read. With --effort, the netlist that met the clock is then searched, and goes
// through those last steps again.
#include "flows/implement/implement.hpp"

#include "base/error.hpp"
#include "base/parallel.hpp"
#include "base/side_by_side.hpp"
#include "base/text.hpp"
#include "flows/implement/improve.hpp"
#include "flows/tools/opensta.hpp"
#include "netlist/verilog/netlist_names.hpp"
#include "netlist/verilog/netlist_writer.hpp"
#include "netlist/verilog/reader.hpp"

#include <cmath>

namespace flmagen {
namespace {

constexpr struct ClosureEffort {
    int attempts = 7;         ///< Each is a whole synthesis, so this bounds a hopeless run.
    int relaxed_attempts = 2; ///< After so many, the fastest mapping is tried in any case.
    NodeId most_restructured_nodes = 100'000; ///< Larger graphs skip ABC's slow restructuring.
    double first_margin_ps = 0.01; ///< Covers the rounding of the period in the SDC file.
    int clock_digits = 4;          ///< Of a clock that follows from the netlist.
    double clock_guard = 0.99999;  ///< Keeps that clock clear of a slack of exactly zero.
} closure;

std::vector<Mapping> mappings_for(const Plan& plan, int attempt) {
    if (plan.strained || attempt > closure.relaxed_attempts)
        return {Mapping::smallest, Mapping::fastest};
    if (plan.graph.size() >= closure.most_restructured_nodes ||
        !plan.techniques.has(Technique::two_mappings))
        return {Mapping::smallest};
    return {Mapping::smallest, Mapping::restructured};
}

std::optional<RegisterId> worst_endpoint(const Mapped& mapped, const liberty::Catalog& catalog) {
    const Environment environment(catalog, mapped.constraints);
    const Connectivity wiring(mapped.netlist);
    const std::vector<NetTiming> timing = analyze(mapped.netlist, wiring, environment);
    std::optional<RegisterId> worst;
    double least_ps = HUGE_VAL;
    for (const MappedRegister& held : mapped.registers) {
        const Instance& instance =
            mapped.netlist.instances[wiring.driver[held.output].value_or(PinRef()).instance];
        for (std::size_t i = 0; i < instance.inputs.size(); ++i) {
            const double slack_ps =
                setup_slack_ps(instance.cell->inputs[i], timing[instance.inputs[i]], environment);
            if (slack_ps < std::exchange(least_ps, std::min(least_ps, slack_ps)))
                worst = held.origin;
        }
    }
    return worst;
}

Implementation best_mapping(const DesignSource& source, const Bench& bench,
                            const std::vector<Mapping>& mappings, double margin_ps,
                            const std::function<bool(const Miss&)>& is_final,
                            const std::function<void()>& other_work) {
    const Plan& plan = source.plan();
    const liberty::Catalog& catalog = bench.cells.catalog;
    const GraphMapper mapper(plan.graph, plan.module, plan.verilog, catalog, plan.techniques,
                             bench.jobs);
    std::vector<Workspace> files(mappings.size());
    std::vector<Mapped> candidates(mappings.size());
    parallel_for(mappings.size() + 1, bench.jobs, [&](std::size_t i, int) {
        if (i == mappings.size()) return other_work();
        candidates[i] = mapper.map(mappings[i], files[i]);
        source.complete(candidates[i]);
        candidates[i].adopt(plan.constraints);
        candidates[i].constraints.period_ps -= margin_ps;
    });
    const double area_weight =
        Technology(catalog, plan.constraints.wires.per_pin_ff).area_weight(plan.goal);
    const Trace sample = source.sample();
    auto [best, slack_ps] =
        size_and_choose(candidates, catalog, sample, area_weight, plan.techniques, bench.jobs);
    if (plan.own_file.empty()) bench.workspace.keep_from(files[best]);
    std::vector<Mapped> chosen = {std::move(candidates[best])};
    // Placing takes long, so a netlist that misses with guessed wires is spared it while there is
    // hope.
    if (plan.constraints.wires.source == Wires::Source::placement &&
        (slack_ps >= 0 || is_final({slack_ps, worst_endpoint(chosen[0], catalog)}))) {
        bench.console.status("placing with graywolf");
        chosen[0].place();
        slack_ps =
            size_and_choose(chosen, catalog, sample, area_weight, plan.techniques, bench.jobs)
                .slack_ps;
    }
    return {std::move(chosen[0]), slack_ps};
}

struct SignOff {
    double period_ps = 0;
    double slack_ps = 0;
};

/// Has OpenSTA time the netlist at the plan's clock, or else finds the fastest that is met.
SignOff time_at_clock(const Netlist& plain, Constraints constraints, const Plan& plan,
                      const Bench& bench) {
    const liberty::Catalog& catalog = bench.cells.catalog;
    const auto time = [&](double period_ps) {
        constraints.period_ps = period_ps;
        return SignOff{period_ps,
                       time_mapped(plain, {catalog, constraints}, catalog, bench.workspace)};
    };
    if (!plan.free_clock) return time(plan.constraints.period_ps);
    constraints.period_ps = unhurried_ps;
    double needed_ps = std::max(unhurried_ps - own_slack_ps(plain, {catalog, constraints}),
                                catalog.gate_delay_ps());
    for (int attempt = 1;; ++attempt) {
        const SignOff timed =
            time(1e6 / rounded_down(closure.clock_guard * 1e6 / needed_ps, closure.clock_digits));
        if (timed.slack_ps >= 0 || attempt == closure.attempts) return timed;
        needed_ps = timed.period_ps - timed.slack_ps;
    }
}

/// The file keeps the cells' order, which tells where blocks, registers and constraints belong.
Mapped read_back(const std::filesystem::path& file, const Netlist& written, const Mapped& mapped) {
    Mapped read = mapped;
    Netlist& netlist = read.netlist = read_netlist(open_text(file), written.name, written.library);
    if (netlist.instances.size() != written.instances.size())
        throw RunError("the mapped netlist is wrong: its file has {} cells, and should have {}",
                       netlist.instances.size(), written.instances.size());
    if (written.clock) netlist.take_clock(written.clock->name);
    netlist.clock_places = written.clock_places;
    netlist.blocks = written.blocks;
    if (!written.file.empty()) netlist.origins = {{0, {netlist.file = written.file}}};
    std::vector<NetId> renumbered(written.nets());
    for (std::size_t i = 0; i < netlist.instances.size(); ++i) {
        const Instance& before = written.instances[i];
        Instance& after = netlist.instances[i];
        after.block = before.block;
        for (std::size_t o = 0; o < std::min(before.outputs.size(), after.outputs.size()); ++o)
            renumbered[before.outputs[o]] = after.outputs[o];
    }
    const std::array inputs = {driven_bits(written), driven_bits(netlist)};
    for (std::size_t i = 0; i < std::min(inputs[0].size(), inputs[1].size()); ++i)
        renumbered[inputs[0][i]] = inputs[1][i];
    for (auto& port : read.placement.ports) port.first = renumbered[port.first];
    for (MappedRegister& held : read.registers) held.output = renumbered[held.output];
    read.constraints = mapped.constraints.renumbered(renumbered);
    return read;
}

/// Writes the netlist. While OpenSTA times that file, it is read back and verified.
Implementation time_and_verify(Mapped mapped, const DesignSource& source, const Bench& bench) {
    bench.console.status("timing with OpenSTA, and verifying");
    const Plan& plan = source.plan();
    name_by_block(mapped.netlist);
    if (!plan.own_file.empty())
        bench.workspace.keep(plan.own_file, write_verilog(mapped.netlist, plan.preamble));
    const Netlist plain = plain_copy(mapped.netlist).netlist;
    const std::filesystem::path file = keep_mapped(plain, plan.preamble, bench.workspace);
    SignOff timed;
    Implementation result;
    side_by_side(
        bench.jobs, [&] { timed = time_at_clock(plain, mapped.constraints, plan, bench); },
        [&] {
            result.mapped = read_back(file, plain, mapped);
            result.comparisons = source.verify(result.mapped);
            if (plan.own_file.empty()) return;
            result.mapped =
                read_back(bench.workspace.path() / plan.own_file, mapped.netlist, mapped);
            result.comparisons = source.verify(result.mapped);
        });
    result.mapped.constraints.period_ps = timed.period_ps;
    result.slack_ps = timed.slack_ps;
    return result;
}

Implementation close_timing(DesignSource& source, const Bench& bench,
                            const std::function<void()>& other_work) {
    double margin_ps = closure.first_margin_ps;
    for (int attempt = 1;; ++attempt) {
        const Plan& plan = source.plan();
        bench.console.status(
            fmt::format("synthesizing with Yosys{}",
                        attempt == 1 ? "" : fmt::format(", attempt {} at the clock", attempt)));
        const auto is_final = [&](const Miss& miss) {
            return plan.free_clock || attempt == closure.attempts ||
                   (miss.slack_ps < 0 && !source.can_replan(miss));
        };
        Implementation result =
            best_mapping(source, bench, mappings_for(plan, attempt), margin_ps, is_final, [&] {
                if (other_work && attempt == 1) other_work();
            });
        Miss miss{result.slack_ps, worst_endpoint(result.mapped, bench.cells.catalog)};
        const bool last = is_final(miss);
        if (miss.slack_ps >= 0 || last) {
            result = time_and_verify(std::move(result.mapped), source, bench);
            if (result.slack_ps >= 0 || last) return result;
            miss.slack_ps = result.slack_ps;
            margin_ps -= result.slack_ps;
        }
        if (source.can_replan(miss)) source.replan(miss);
    }
}

/// The search times by flmagen's own rules. If OpenSTA knows better, it runs again and holds every
/// path near its length; and if that fails too, the netlist stays as it was.
Implementation optimized(const Implementation& built, const DesignSource& source,
                         const Bench& bench) {
    const Constraints& constraints = built.mapped.constraints;
    const bool is_plain =
        constraints.clocks.size() <= 1 && constraints.exceptions.empty() &&
        own_slack_ps(built.mapped.netlist, {bench.cells.catalog, constraints}) >= 0;
    for (bool holds_paths = !is_plain;; holds_paths = true) {
        Improved improved = improve(built, source, bench, holds_paths);
        Implementation result = time_and_verify(improved.mapped, source, bench);
        if (result.slack_ps < 0 && !holds_paths) continue;
        if (result.slack_ps < 0) {
            improved.warnings.push_back(
                fmt::format("the optimized netlist misses its clock by {:.1f} ps, so the figures "
                            "are of the one before it",
                            -result.slack_ps));
            improved.report.drop_passes();
            result = time_and_verify(built.mapped, source, bench);
        }
        result.optimization = {built.mapped, improved.report};
        result.warnings = improved.warnings;
        return result;
    }
}

} // namespace

Implementation implement(DesignSource& source, const Bench& bench,
                         const std::function<void()>& other_work) {
    Implementation built = close_timing(source, bench, other_work);
    if (!source.plan().effort.searches()) return built;
    if (built.slack_ps >= 0) return optimized(built, source, bench);
    built.warnings.emplace_back(
        "--effort had no effect, since its search starts from a netlist that meets its clock");
    return built;
}

} // namespace flmagen
