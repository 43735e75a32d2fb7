// Timing closure. Each attempt maps the plan in up to two ways, sizes both by flmagen's own timing,
// and keeps the better. If that misses the clock, the source is told by how much and where, and
// plans again. If only OpenSTA finds it missed, the next attempt is sized with that much margin.
// Once the attempts no longer gain, the best of them is kept, though it misses the clock.
// With --place the better mapping is placed, and sized again for the loads of its wires.
// Whatever is kept is written, and read back and verified while OpenSTA times it; all figures come
// from what was read. With --effort, the netlist that met the clock is then searched, and goes
// through those last steps again.
#include "flows/implement/implement.hpp"

#include "base/parallel.hpp"
#include "flows/implement/improve.hpp"
#include "flows/implement/read_back.hpp"
#include "netlist/mapped/loops.hpp"

#include <cmath>

namespace flmagen {
namespace {

constexpr struct ClosureEffort {
    int attempts = 7;         ///< Each is a whole synthesis, so this bounds a hopeless run.
    int relaxed_attempts = 2; ///< After so many, the fastest mapping is tried in any case.
    NodeId most_restructured_nodes = 100'000; ///< Larger graphs skip ABC's slow restructuring.
    double first_margin_ps = 0.01; ///< Covers the rounding of the period in the SDC file.
    double most_margin = 0.75;     ///< Of the period.
    /// An attempt gains if it makes up this share of what the best before it missed by.
    double least_gain = 0.05;
    int patience =
        2; ///< Attempts in a row without a gain. A pipeline's next cut often comes second.
    /// In a thrifty plan, a mapping that misses by more than this share of the period has no rival.
    double near_miss = 0.08;
} closure;

std::vector<Mapping> mappings_for(const Plan& plan, int attempt) {
    if (plan.strained || attempt > closure.relaxed_attempts)
        return plan.thrifty ? std::vector{Mapping::fastest, Mapping::smallest}
                            : std::vector{Mapping::smallest, Mapping::fastest};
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

/// One mapping of one plan, sized.
struct Attempt {
    Mapped mapped;
    double slack_ps = 0;                ///< By flmagen's own timing, until OpenSTA has been asked.
    std::shared_ptr<Workspace> files{}; ///< Yosys's.
};

class Closure {
public:
    Closure(DesignSource& source, const Bench& bench) : source_(source), bench_(bench) {}

    Implementation run(const std::function<void()>& other_work) {
        std::optional<Attempt> best;
        for (int number = 1, stale = 0;; ++number) {
            bench_.console.status(
                fmt::format("synthesizing with Yosys{}",
                            number == 1 ? "" : fmt::format(", attempt {} at the clock", number)));
            Attempt attempt =
                map(mappings_for(source_.plan(), number), number == 1 ? other_work : nullptr);
            if (source_.plan().free_clock) return sign_off(std::move(attempt));
            // Placing takes long, so a netlist that misses with guessed wires is spared it while
            // there is hope.
            if (attempt.slack_ps >= 0) place(attempt);
            const bool misses_by_own_timing = attempt.slack_ps < 0;
            const std::optional<RegisterId> endpoint = worst_endpoint(attempt.mapped, catalog_);
            std::optional<Implementation> timed;
            // OpenSTA may find the late paths to be exceptions.
            if (!misses_by_own_timing || attempt.mapped.constraints.has_exceptions()) {
                timed = sign_off(attempt);
                if (timed->slack_ps >= 0) return std::move(*timed);
                margin_ps_ += std::max(0.0, std::min(attempt.slack_ps, 0.0) - timed->slack_ps);
                attempt.slack_ps = timed->slack_ps;
            }
            const Miss miss{attempt.slack_ps, endpoint};
            stale =
                best && miss.slack_ps < (1 - closure.least_gain) * best->slack_ps ? stale + 1 : 0;
            const bool is_best = !best || miss.slack_ps >= best->slack_ps;
            const bool can_replan = source_.can_replan(miss);
            if (number == closure.attempts || stale == closure.patience ||
                (misses_by_own_timing && !can_replan)) {
                if (is_best) return timed ? std::move(*timed) : sign_off(std::move(attempt));
                source_.return_to_kept_plan();
                return sign_off(std::move(*best));
            }
            if (is_best) {
                best = std::move(attempt);
                source_.keep_plan();
            }
            if (can_replan) source_.replan(miss);
        }
    }

private:
    /// The best of the mappings.
    [[nodiscard]] Attempt map(const std::vector<Mapping>& mappings,
                              const std::function<void()>& other_work) const {
        const Plan& plan = source_.plan();
        const GraphMapper mapper(plan.graph, plan.module, plan.verilog, catalog_, plan.techniques,
                                 bench_.jobs);
        const Sizer sizer = sizer_for(source_, catalog_);
        std::vector<Attempt> attempts(mappings.size());
        std::vector<Sizer::Merit> merits(mappings.size(), {-HUGE_VAL});
        const auto try_mapping = [&](std::size_t i) {
            attempts[i].files = std::make_shared<Workspace>();
            Mapped& mapped = attempts[i].mapped = mapper.map(mappings[i], *attempts[i].files);
            source_.complete(mapped);
            mapped.adopt(plan.constraints);
            // No margin may leave the sizing without a clock to aim for.
            mapped.constraints.period_ps -=
                std::min(margin_ps_, plan.constraints.period_ps * closure.most_margin);
            merits[i] = mappings.size() == 1 ? Sizer::Merit{sizer.size(mapped)}
                                             : sizer.size_and_rate(mapped);
            attempts[i].slack_ps = merits[i].slack_ps;
        };
        const std::size_t at_once = plan.thrifty ? 1 : mappings.size();
        parallel_for(at_once + (other_work ? 1 : 0), bench_.jobs,
                     [&](std::size_t i, int) { i == at_once ? other_work() : try_mapping(i); });
        const double least_slack_ps =
            mappings[0] == Mapping::fastest ? 0 : -closure.near_miss * plan.constraints.period_ps;
        if (at_once < mappings.size() && merits[0].slack_ps >= least_slack_ps) try_mapping(1);
        return std::move(attempts[merits.back().beats(merits[0]) ? attempts.size() - 1 : 0]);
    }

    void place(Attempt& attempt) const {
        if (attempt.mapped.constraints.wires.source != Wires::Source::placement ||
            !attempt.mapped.placement.cells.empty())
            return;
        bench_.console.status("placing with graywolf");
        attempt.mapped.place(catalog_);
        attempt.slack_ps = sizer_for(source_, catalog_).size(attempt.mapped);
    }

    [[nodiscard]] Implementation sign_off(Attempt attempt) const {
        place(attempt);
        if (source_.plan().own_file.empty()) bench_.workspace.keep_from(*attempt.files);
        return time_and_verify(std::move(attempt.mapped), source_, bench_);
    }

    DesignSource& source_;
    const Bench& bench_;
    const liberty::Catalog& catalog_ = bench_.cells.catalog;
    double margin_ps_ = closure.first_margin_ps;
};

/// The search times by flmagen's own rules. If OpenSTA knows better, it runs again and holds every
/// path near its length; and if that fails too, the netlist stays as it was.
Implementation optimized(const Implementation& built, const DesignSource& source,
                         const Bench& bench) {
    const Constraints& constraints = built.mapped.constraints;
    const bool is_plain =
        constraints.clocks.size() <= 1 && constraints.commands.empty() &&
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

Sizer sizer_for(const DesignSource& source, const liberty::Catalog& catalog) {
    const Plan& plan = source.plan();
    return {catalog, source.sample(),
            Technology(catalog, plan.constraints.wires.per_pin_ff).area_weight(plan.goal),
            plan.techniques, plan.thrifty};
}

Implementation implement(DesignSource& source, const Bench& bench,
                         const std::function<void()>& other_work) {
    Implementation built = Closure(source, bench).run(other_work);
    if (!source.plan().effort.searches()) return built;
    if (built.slack_ps >= 0 && !has_loops(built.mapped.netlist))
        return optimized(built, source, bench);
    built.warnings.emplace_back(
        built.slack_ps < 0
            ? "--effort had no effect, since its search starts from a netlist that meets its clock"
            : "--effort had no effect, since its proofs cannot take a combinational loop");
    return built;
}

} // namespace flmagen
