// Coordinate descent. A trial builds the part with one set of choices and schedules it, and ranks
// by the schedule's estimate. The search first tries each pace, which sets every adder alike. Then
// it takes the choices in the order that they were asked, tries each one's other options side by
// side, and keeps the best. It stops when a round gains nothing or the rounds or trials run out, so
// it can miss a gain that needs two changes at once. Only the winner's cuts are refined.
#include "gen/search.hpp"

#include "base/parallel.hpp"

#include <cmath>

namespace flmagen {
namespace {

struct SearchEffort {
    /// It wins ties, and stands if there are no trials.
    Adder starting_pace = Adder::variable_block;
    /// The other paces in order, which matters where trials are few. The ends change places when
    /// the clock is missed, so that the fastest comes first.
    std::array<Adder, 3> other_paces = {Adder::sparse_prefix, Adder::ripple, Adder::prefix};
    /// Passes over all the choices; more find those that pay only after another has changed.
    int rounds = 2;
    /// The trials are this over the root of the number of nodes: enough for two rounds over a
    /// 23-bit unit's choices, and few for a part that is slow to build. Higher searches longer.
    double trial_scale = 4000;
    /// A later call whose design still meets the clock gets one in so many; higher trusts it more.
    std::size_t later_call_divisor = 3;
    /// A part past this gets one trial and no refinement of its cuts; higher spends time on both.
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

} // namespace

Design Generator::operator()(const Target& target) {
    return build(unit_, target, [this](const PartRequest& request) { return search(request); });
}

std::size_t Generator::adder_bits() const {
    std::size_t bits = 0;
    for (const auto& entry : found_) bits += entry.second.adder_bits;
    return bits;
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
    const auto try_all = [&](std::vector<Choices> trials) {
        trials.resize(std::min(trials.size(), trials_left));
        trials_left -= trials.size();
        std::vector<Part> parts(trials.size());
        parallel_for(trials.size(), jobs_,
                     [&](std::size_t i, int) { parts[i] = plan_with(request, trials[i]); });
        bool improved = false;
        for (std::size_t i = 0; i < parts.size(); ++i) {
            if (rank_of(parts[i].schedule, request) >= rank_of(best.part.schedule, request))
                continue;
            best.choices = trials[i];
            best.part = std::move(parts[i]);
            improved = true;
        }
        return improved;
    };
    std::vector<Choices> paces;
    for (const Adder pace : search_effort.other_paces) paces.emplace_back(pace, pins_);
    if (!best.part.schedule.meets_clock) std::swap(paces.front(), paces.back());
    if (!pins_.adder && (first || !best.part.schedule.meets_clock)) try_all(paces);
    const Techniques techniques = request.technology.techniques;
    const int rounds = techniques.has(Technique::search) ? search_effort.rounds : 0;
    for (int round = 0, improved = 1; round < rounds && std::exchange(improved, 0) != 0; ++round)
        for (std::size_t i = 0; i < best.choices.asked().size(); ++i) {
            const Choices::Choice choice = best.choices.asked()[i];
            std::vector<Choices> trials;
            for (int option = 0; option < std::ssize(choice.options); ++option)
                if (option != choice.taken && !choice.pinned)
                    trials.emplace_back(best.choices).set(choice.name, option);
            improved += try_all(trials) ? 1 : 0;
        }
    Choices rippling = best.choices.with_adders(Adder::ripple);
    best.adder_bits = combinational(request, rippling).count(Gate::full_adder);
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
