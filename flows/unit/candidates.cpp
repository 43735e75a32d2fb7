#include "flows/unit/candidates.hpp"

#include "base/error.hpp"
#include "base/parallel.hpp"
#include "base/text.hpp"
#include "flows/results/figures.hpp"
#include "flows/system/naming.hpp"

#include <atomic>

namespace flmagen {
namespace {

/// The flags that name a candidate.
Arguments flags_of_candidate(const Unit& candidate) {
    Arguments flags = candidate.arguments();
    flags.try_emplace("method", "shift-add");
    return flags;
}

/// The job with the candidate's parameters given explicitly, so that its command reproduces it.
Job pinned_job(const Job& job, const Unit& unit) {
    const Arguments candidate = flags_of_candidate(unit);
    Arguments flags = job.flags;
    for (const auto& parameter : job.parameters) flags.erase(parameter.first);
    flags.insert(candidate.begin(), candidate.end());
    Job pinned(flags);
    pinned.folder = job.folder;
    return pinned;
}

CandidateReport try_candidate(const Job& job, const Unit& unit, const Cells& cells, int jobs,
                              const UnitFlow& flow) {
    Arguments own = flags_of_candidate(unit);
    std::erase_if(own,
                  [&](const auto& flag) { return std::ranges::count(job.parameters, flag) > 0; });
    CandidateReport candidate{std::string(trim(command_flags(own)))};
    try {
        Job trial = pinned_job(job, unit);
        trial.trial = true;
        trial.prove = false;
        trial.layout = false;
        trial.folder.is_kept = false;
        trial.simulator = Simulator::builtin;
        Workspace workspace;
        Console silent(true);
        const Report report = flow(trial, unit, {cells, jobs, workspace, silent});
        candidate.latency_cycles = report.latency_cycles;
        candidate.frequency_mhz = report.frequency_mhz;
        if (report.structure) candidate.estimated_area_um2 = report.structure->estimated_area_um2;
        candidate.area_um2 = report.area_um2;
        if (report.energy) candidate.energy_pj = report.energy->total_pj();
        if (report.timing && report.timing->slack_ps < 0)
            candidate.error =
                fmt::format("misses the clock by {:.1f} ps", -report.timing->slack_ps);
    } catch (const std::invalid_argument& error) {
        candidate.error = error.what();
    } catch (const RunError& error) {
        candidate.error = error.what();
    }
    return candidate;
}

/// What the goal minimizes, and what breaks a tie.
std::pair<double, double> costs_of(const CandidateReport& candidate, Goal goal) {
    const double area = candidate.area_um2.value_or(candidate.estimated_area_um2.value_or(0));
    const double energy = candidate.energy_pj.value_or(area);
    // Without a given clock, each candidate has its own frequency. A combinational one counts as
    // one cycle.
    const double time =
        std::max(1, candidate.latency_cycles.value_or(0)) / candidate.frequency_mhz.value_or(1);
    switch (goal) {
    case Goal::area: return {area, energy};
    case Goal::latency: return {time, energy};
    default: return {energy, area};
    }
}

} // namespace

std::optional<std::size_t> best_candidate(const std::vector<CandidateReport>& candidates,
                                          Goal goal) {
    std::optional<std::size_t> best;
    for (std::size_t i = 0; i < candidates.size(); ++i)
        if (!candidates[i].error &&
            (!best || costs_of(candidates[i], goal) < costs_of(candidates[*best], goal)))
            best = i;
    return best;
}

Report run_best_candidate(const Job& job, const Unit& unit, const Bench& bench,
                          const UnitFlow& flow) {
    const std::size_t count = unit.candidates.size();
    bench.console.status(fmt::format("trying {} candidates", count));
    std::vector<CandidateReport> candidates(count);
    std::atomic<std::size_t> done = 0;
    parallel_for(count, bench.jobs, [&](std::size_t i, int) {
        candidates[i] = try_candidate(job, unit.candidates[i], bench.cells,
                                      std::max(1, bench.jobs / static_cast<int>(count)), flow);
        bench.console.progress(++done, count, "candidates");
    });
    const std::size_t best = best_candidate(candidates, job.goal).value_or(0);
    candidates[best].chosen = true;
    const Unit& chosen = unit.candidates[best];
    Report report = flow(pinned_job(job, chosen), chosen, bench);
    report.candidates = std::move(candidates);
    return report;
}

} // namespace flmagen
