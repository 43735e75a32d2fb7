// Timing closure. Each attempt maps the plan in up to two ways, sizes both with flmagen's own
// timer, and keeps the better. If that misses the clock, the DesignSource is given the slack and
// the worst endpoint, and makes a new plan. If only OpenSTA finds a violation, the next attempt is
// sized with that much extra margin. When the slack stops improving, the best attempt is kept even
// though it misses the clock.
//
// With --place, the better mapping is placed and then sized again for its wire loads. The netlist
// that is kept is written to a file, which is read back and verified while OpenSTA times it. All
// reported figures come from what was read back. With --effort, a netlist that meets the clock is
// then optimized, and is written, timed and verified again.
#include "flows/implement/implement.hpp"

#include "base/parallel.hpp"
#include "flows/implement/improve.hpp"
#include "flows/implement/read_back.hpp"
#include "netlist/mapped/loops.hpp"

#include <cmath>

namespace flmagen {
namespace {

constexpr struct ClosureEffort {
    /// Each attempt is a full synthesis, so this bounds the time of a run that cannot close.
    int attempts = 7;
    int relaxed_attempts = 2;                 ///< Later attempts always try the fastest mapping.
    NodeId most_restructured_nodes = 100'000; ///< Larger graphs skip ABC's slow restructuring.
    double first_margin_ps = 0.01; ///< Covers the rounding of the period in the SDC file.
    double most_margin = 0.75;     ///< The largest margin, as a fraction of the period.
    /// An attempt counts as a gain if it recovers this fraction of the best negative slack so far.
    double least_gain = 0.05;
    /// Stop after this many attempts in a row without a gain. A pipeline often takes two attempts
    /// to move to its next cut.
    int patience = 2;
    /// In a thrifty plan, no second mapping is tried if the first misses the clock by more than
    /// this fraction of the period.
    double near_miss = 0.08;
    /// A smaller graph maps in a fraction of a second, so its first attempt tries both mappings
    /// anyway.
    NodeId cheap_nodes = 2000;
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
    double slack_ps = 0; ///< From flmagen's own timer, until OpenSTA has timed the netlist.
    std::shared_ptr<Workspace> files{}; ///< The folder that holds Yosys's files.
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
            Attempt attempt = map(mappings_for(source_.plan(), number), number == 1,
                                  number == 1 ? other_work : nullptr);
            if (source_.plan().free_clock) return sign_off(std::move(attempt));
            // Placement is slow, so a netlist that misses the clock even with estimated wire loads
            // is placed only if it is signed off.
            if (attempt.slack_ps >= 0) place(attempt);
            const bool misses_by_own_timing = attempt.slack_ps < 0;
            const std::optional<RegisterId> endpoint = worst_endpoint(attempt.mapped, catalog_);
            std::optional<Implementation> timed;
            // The late paths may be covered by timing exceptions that only OpenSTA applies.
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
    /// Maps and sizes the plan in each of these ways, and returns the best result.
    [[nodiscard]] Attempt map(const std::vector<Mapping>& mappings, bool is_first,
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
            // The margin is capped, so that sizing still has a positive period to aim for.
            mapped.constraints.period_ps -=
                std::min(margin_ps_, plan.constraints.period_ps * closure.most_margin);
            merits[i] = mappings.size() == 1 ? Sizer::Merit{sizer.size(mapped)}
                                             : sizer.size_and_rate(mapped);
            attempts[i].slack_ps = merits[i].slack_ps;
        };
        const bool is_cheap = is_first && plan.graph.size() < closure.cheap_nodes;
        const std::size_t at_once = plan.thrifty && !is_cheap ? 1 : mappings.size();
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

/// The optimizer uses flmagen's own timer. If OpenSTA then finds a violation, the optimizer runs
/// again with every path held near its original delay. If that misses the clock too, the
/// unoptimized netlist is kept.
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
                            "are those of the netlist before optimization",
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
