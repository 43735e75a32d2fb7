#include "gen/search.hpp"

#include "base/parallel.hpp"

#include <cmath>

namespace flmagen {
namespace {

/// A design that misses the clock ranks below all that meet it, by how far it misses.
std::pair<double, double> rank_of(const Schedule& schedule, const PartRequest& request) {
    return {schedule.meets_clock ? 0 : schedule.period_ps,
            objective(schedule, request.technology, request.pipeline)};
}

/// Enough for two rounds over a 23-bit unit's choices, and few for a part that is slow to build.
std::size_t trials_for(const Graph& graph) {
    return graph.size() > 150'000 ? 1 : static_cast<std::size_t>(4000 / std::sqrt(graph.size()));
}

} // namespace

Design Generator::operator()(const Target& target) {
    return build(unit_, target, [this](const PartRequest& request) { return search(request); });
}

Part Generator::search(const PartRequest& request) {
    const auto [entry, first] =
        found_.try_emplace(request.name, Found{{}, Choices(Adder::variable_block), {}});
    Found& best = entry->second;
    if (!first &&
        std::abs(best.period_ps.value_or(0) - request.pipeline.period_ps.value_or(0)) < 1e-6)
        return best.part;
    best.period_ps = request.pipeline.period_ps;
    best.part = plan_with(request, best.choices);
    std::size_t trials_left =
        best.choices.asked().empty()
            ? 0
            : trials_for(best.part.graph) / (first || !best.part.schedule.meets_clock ? 1 : 3);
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
    std::vector paces = {Choices(Adder::sparse_prefix), Choices(Adder::ripple),
                         Choices(Adder::prefix)};
    if (!best.part.schedule.meets_clock) std::swap(paces[0], paces[2]);
    if (first || !best.part.schedule.meets_clock) try_all(paces);
    for (int round = 0, improved = 1; round < 2 && std::exchange(improved, 0) != 0; ++round)
        for (std::size_t i = 0; i < best.choices.asked().size(); ++i) {
            const Choices::Choice choice = best.choices.asked()[i];
            std::vector<Choices> trials;
            for (int option = 0; option < choice.options; ++option)
                if (option != choice.taken)
                    trials.emplace_back(best.choices).set(choice.name, option);
            improved += try_all(trials) ? 1 : 0;
        }
    PipelineRequest refined = request.pipeline;
    refined.refine = best.part.graph.size() < 150'000;
    if (refined.refine)
        best.part.schedule =
            schedule(best.part.graph, request.technology, refined, request.samples);
    return best.part;
}

} // namespace flmagen
