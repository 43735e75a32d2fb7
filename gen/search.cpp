// The search is a coordinate descent. A trial builds the part with one set of choices, schedules
// it, and is ranked by the schedule's estimate. The search first tries each pace, which is one
// adder architecture for all adders. Then it takes the choices in the order that the generator
// asked for them, tries each one's other options in parallel, and keeps the best. It stops when a
// round gains nothing or the rounds or trials run out, so it can miss a gain that needs two changes
// at once. Only the winner's pipeline cuts are refined.
#include "gen/search.hpp"

#include "base/parallel.hpp"

#include <cmath>

namespace flmagen {
namespace {

struct SearchEffort {
    /// The pace that is tried first. It wins ties, and is kept if no trials are run.
    Adder starting_pace = Adder::variable_block;
    /// The other paces, in the order of their trials, which matters when the budget is small. If
    /// the clock is missed, the first and last are swapped so that the fastest comes first.
    std::array<Adder, 3> other_paces = {Adder::sparse_prefix, Adder::ripple, Adder::prefix};
    /// Passes over all the choices. A later pass finds options that pay off only after another
    /// choice has changed.
    int rounds = 2;
    /// The budget of trials is this divided by the square root of the node count. That allows two
    /// rounds over a 23-bit unit's choices, and few trials for a part that is slow to build.
    double trial_scale = 4000;
    /// When a part is searched again for a new period and still meets it, its budget of trials is
    /// divided by this.
    std::size_t later_call_divisor = 3;
    /// A part with more nodes than this gets one trial, and its pipeline cuts are not refined.
    NodeId huge_nodes = 150'000;
    double same_period_ps = 1e-6; ///< A period within this of the last one is not searched again.
};
constexpr SearchEffort search_effort;

/// A design that misses the clock ranks below all that meet it, by how far it misses.
std::pair<double, double> rank_of(const Schedule& schedule, const PartRequest& request) {
    return {schedule.meets_clock ? 0 : schedule.period_ps,
            objective(schedule, request.technology, request.pipeline)};
}

std::size_t trials_for(const Graph& graph) {
    return graph.size() > search_effort.huge_nodes
               ? 1
               : static_cast<std::size_t>(search_effort.trial_scale / std::sqrt(graph.size()));
}

/// The sets of choices that differ from the given one in one choice.
std::vector<Choices> neighbours(const Choices& choices, std::size_t index) {
    const Choices::Choice& choice = choices.asked()[index];
    std::vector<Choices> others;
    for (int option = 0; option < std::ssize(choice.options); ++option)
        if (option != choice.taken && !choice.pinned)
            others.emplace_back(choices).set(choice.name, option);
    return others;
}

struct Trial {
    Choices choices; ///< Includes any choices that were first asked for in this trial.
    Part part;
};

std::vector<Trial> run_trials(const PartRequest& request, const std::vector<Choices>& wanted,
                              int jobs) {
    std::vector<Trial> trials(wanted.size());
    parallel_for(trials.size(), jobs, [&](std::size_t i, int) {
        trials[i].choices = wanted[i];
        trials[i].part = plan_with(request, trials[i].choices);
    });
    return trials;
}

/// Runs and caches the trials of one pace. If a choice has too few options to fill the cores, the
/// idle ones speculatively try the next choices' options, which helps if the best design stays.
class TrialPool {
public:
    TrialPool(const PartRequest& request, int jobs) : request_(request), jobs_(jobs) {}

    /// Returns the trials for `wanted`, which differ from `best` in the choice at `index`. Trials
    /// that were returned before are left out, since they cannot beat a best that has only
    /// improved.
    std::vector<Trial> take(const Choices& best, std::size_t index,
                            const std::vector<Choices>& wanted) {
        std::vector<Choices> batch;
        const auto is_new = [&](const Choices& choices) { return !run_.contains(key_of(choices)); };
        std::ranges::copy_if(wanted, std::back_inserter(batch), is_new);
        const auto has_room = [&] { return batch.size() % jobs_ != 0; };
        for (std::size_t next = index + 1; has_room() && next < best.asked().size(); ++next)
            for (const Choices& choices : neighbours(best, next))
                if (has_room() && is_new(choices)) batch.push_back(choices);
        std::vector<Trial> trials = run_trials(request_, batch, jobs_);
        for (std::size_t i = 0; i < batch.size(); ++i)
            run_[key_of(batch[i])] = std::move(trials[i]);
        trials.clear();
        for (const Choices& choices : wanted)
            if (std::optional<Trial> trial = std::exchange(run_[key_of(choices)], std::nullopt))
                trials.push_back(std::move(*trial));
        return trials;
    }

private:
    /// The best design's list of choices only grows at its end, so an index identifies a choice.
    static std::vector<int> key_of(const Choices& choices) {
        std::vector<int> key(choices.asked().size());
        std::ranges::transform(choices.asked(), key.begin(), &Choices::Choice::taken);
        return key;
    }

    const PartRequest& request_;
    int jobs_;
    /// An entry is emptied when `take` returns it.
    std::map<std::vector<int>, std::optional<Trial>> run_;
};

} // namespace

Design Generator::operator()(const Target& target) {
    return build(unit_, target, [this](const PartRequest& request) { return search(request); });
}

Part Generator::search(const PartRequest& request) {
    const auto [entry, first] = found_.try_emplace(
        request.name, Found{{}, Choices(search_effort.starting_pace, pins_), {}});
    Found& best = entry->second;
    if (!first && std::abs(best.period_ps.value_or(0) - request.pipeline.period_ps.value_or(0)) <
                      search_effort.same_period_ps)
        return best.part;
    best.period_ps = request.pipeline.period_ps;
    best.part = plan_with(request, best.choices);
    std::size_t trials_left =
        std::ranges::all_of(best.choices.asked(), &Choices::Choice::pinned)
            ? 0
            : trials_for(best.part.graph) /
                  (first || !best.part.schedule.meets_clock ? 1 : search_effort.later_call_divisor);
    const auto spend = [&](std::vector<Choices> wanted) {
        wanted.resize(std::min(wanted.size(), trials_left));
        trials_left -= wanted.size();
        return wanted;
    };
    const auto keep_best = [&](std::vector<Trial> trials) {
        bool improved = false;
        for (Trial& trial : trials) {
            if (rank_of(trial.part.schedule, request) >= rank_of(best.part.schedule, request))
                continue;
            best.choices = std::move(trial.choices);
            best.part = std::move(trial.part);
            improved = true;
        }
        return improved;
    };
    if (!pins_.adder && (first || !best.part.schedule.meets_clock)) {
        std::vector<Choices> paces;
        paces.reserve(search_effort.other_paces.size());
        for (const Adder pace : search_effort.other_paces) paces.emplace_back(pace, pins_);
        if (!best.part.schedule.meets_clock) std::swap(paces.front(), paces.back());
        keep_best(run_trials(request, spend(paces), jobs_));
    }
    const Techniques techniques = request.technology.techniques;
    TrialPool pool(request, jobs_);
    bool improving = techniques.has(Technique::search);
    for (int round = 0; improving && round < search_effort.rounds; ++round) {
        improving = false;
        for (std::size_t i = 0; i < best.choices.asked().size(); ++i)
            if (keep_best(pool.take(best.choices, i, spend(neighbours(best.choices, i)))))
                improving = true;
    }
    Choices rippling = best.choices.with_adders(Adder::ripple);
    best.part.adder_bits = combinational(request, rippling).count(Gate::full_adder);
    PipelineRequest refined = request.pipeline;
    refined.refine = best.part.graph.size() < search_effort.huge_nodes &&
                     techniques.has(Technique::refined_cuts) &&
                     techniques.has(Technique::glitch_pricing);
    if (refined.refine)
        best.part.schedule =
            schedule(best.part.graph, request.technology, refined, request.samples);
    return best.part;
}

} // namespace flmagen
