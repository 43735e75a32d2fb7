// Once a netlist is placed, the optimizer may only swap pins and resize cells. So the full search
// first runs with the placement's mean wire load on every pin, and its result is placed again. If
// that is no better, the first placement is kept. Pin swapping and resizing then run with each
// net's own wire load.
#include "flows/implement/improve.hpp"

#include "base/error.hpp"
#include "flows/tools/abc.hpp"
#include "flows/tools/tool.hpp"
#include "netlist/optimize/optimize.hpp"

#include <numeric>

namespace flmagen {
namespace {

/// The fraction of OpenSTA's slack that the optimizer may use when its own timer does not model the
/// constraints. It is a half because one edit may lengthen both a clock path and a data path.
constexpr double usable_slack = 0.5;
/// The number of passes that run on the placed netlist. Further passes gain little.
constexpr std::size_t placed_steps = 2;

class Improver {
public:
    Improver(const Implementation& built, const DesignSource& source, const Bench& bench,
             bool holds_paths)
        : source_(source), bench_(bench), improved_{built.mapped, {}} {
        const Plan& plan = source.plan();
        improved_.report = {.effort = name_in(EffortOptions::names(), plan.effort.level),
                            .area_before_um2 = built.mapped.netlist.area_um2()};
        request_ = {
            .schedule = optimize::schedule_of(plan.effort.level),
            .draw = [&source](std::uint64_t index,
                              std::size_t cycles) { return source.search_inputs(index, cycles); },
            .prover = [this](const Graph& one, const Graph& other,
                             bool hurried) { return prove(one, other, hurried); },
            .jobs = bench.jobs,
            .area_before_um2 = built.mapped.netlist.area_um2(),
            .may_change_registers = plan.may_change_registers};
        if (plan.goal == Goal::area) request_.schedule.most_area_ratio = 1;
        if (holds_paths) request_.spare_ps = usable_slack * built.slack_ps;
    }

    Improved finish() && {
        Mapped& mapped = improved_.mapped;
        if (!mapped.placement.cells.empty()) {
            place_anew();
            request_.schedule = request_.schedule.in_place();
            request_.schedule.steps.resize(placed_steps);
        }
        search(mapped);
        return std::move(improved_);
    }

private:
    [[nodiscard]] Verdict prove(const Graph& one, const Graph& other, bool hurried) const {
        const double limit_s =
            source_.plan().effort.proof_limit_s.value_or(EffortOptions::default_proof_limit_s);
        try {
            return compare_similar({one, {}}, {other, {}}, limit_s, hurried);
        } catch (const RunError&) {
            return Verdict::undecided; // ABC crashed, or could not read the graph
        }
    }

    void search(Mapped& mapped) {
        Console& console = bench_.console;
        const std::vector<optimize::Step>& steps = request_.schedule.steps;
        constexpr std::size_t percent = 100;
        std::optional<std::size_t> announced;
        console.begin_progress(0, percent, "of the search");
        request_.progress = [&](std::size_t step, double done) {
            const auto share = static_cast<std::size_t>(percent * done);
            const std::string pass =
                fmt::format("pass {} of {}: {}", step + 1, steps.size(), steps[step].name);
            if (std::exchange(announced, step) != step)
                console.status("optimizing, " + pass + console.time_left(share, percent));
            console.progress(share, percent, "of the search, " + pass);
        };
        const Environment environment(bench_.cells.catalog, mapped.constraints);
        optimize::Result result =
            optimize::optimize(mapped.netlist, bench_.cells.catalog, environment, request_);
        mapped.netlist = std::move(result.netlist);
        for (const auto& [name, counts, saved, kept] : result.steps)
            improved_.report.passes.push_back(
                {name, counts.cells, counts.trials, counts.edits, 100 * saved, kept});
        if (!result.failed_proof) return;
        improved_.report.proved = false;
        improved_.warnings.emplace_back(
            std::string(
                *result.failed_proof == Verdict::different
                    ? "the proof found that an optimized netlist differs from the one before"
                    : "the proof of an optimized netlist did not finish, for which --prove-limit "
                      "gives more time") +
            "; those edits are dropped, and the figures are of the last netlist that was proved");
    }

    void place_anew() {
        const Mapped& before = improved_.mapped;
        const liberty::Catalog& catalog = bench_.cells.catalog;
        Mapped moved = before;
        Wires& wires = moved.constraints.wires;
        const auto total_ff = [&](const Wires& of) {
            const std::vector<double> loads_ff = of.loads_ff(before.netlist);
            return std::accumulate(loads_ff.begin(), loads_ff.end(), 0.0);
        };
        wires.per_pin_ff = total_ff(wires) / total_ff({.per_pin_ff = 1});
        wires.net_ff.clear();
        wires.buffers.clear();
        search(moved);
        wires.per_pin_ff = before.constraints.wires.per_pin_ff;
        bench_.console.status("placing with graywolf");
        moved.place(catalog);
        const Environment environment(catalog, moved.constraints);
        const auto is_late = [&] { return own_slack_ps(moved.netlist, environment) < 0; };
        // Size only if timing needs it: sizing reorders pins by their toggle rates alone, which
        // undoes some of the optimizer's gain.
        if (is_late()) sizer_for(source_, catalog).size(moved);
        const Netlist& netlist = moved.netlist;
        if (!is_late() &&
            netlist.area_um2() <= request_.schedule.most_area_ratio * before.netlist.area_um2() &&
            optimize::judged_energy_fj(netlist, environment, request_.draw) <
                optimize::judged_energy_fj(before.netlist, {catalog, before.constraints},
                                           request_.draw)) {
            improved_.mapped = std::move(moved);
            return;
        }
        improved_.report.drop_passes();
    }

    const DesignSource& source_;
    const Bench& bench_;
    optimize::Request request_;
    Improved improved_;
};

} // namespace

Improved improve(const Implementation& built, const DesignSource& source, const Bench& bench,
                 bool holds_paths) {
    // Report a missing ABC before the long search, and not after it.
    std::ignore = tools::abc.path();
    return Improver(built, source, bench, holds_paths).finish();
}

} // namespace flmagen
