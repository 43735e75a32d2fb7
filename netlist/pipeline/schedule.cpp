#include "netlist/pipeline/schedule.hpp"

#include "netlist/pipeline/glitches.hpp"
#include "netlist/pipeline/min_cut.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace flmagen {
namespace {

constexpr double unreachable = std::numeric_limits<double>::infinity();
/// The cost counts times (latency + 1) to this power, so a fifth cycle has to save about 4 %.
constexpr double latency_exponent = 0.2;

struct StageCost {
    double energy_fj = unreachable;
    double area_um2 = 0;
    double delay_ps = 0;
};

/// Prices the stage between each two of a set of cuts, and finds the cheapest chain of them.
class CutChooser {
public:
    CutChooser(const Depth& depth, const Technology& technology, const Rows& samples,
               double budget_ps, bool registered)
        : depth_(depth), technology_(technology), glitches_(depth, technology, samples),
          budget_ps_(budget_ps), registered_(registered) {}

    void price(std::vector<Cut> cuts) {
        cuts.push_back(depth_.prefix(0));
        cuts.push_back(depth_.prefix(depth_.graph.size()));
        std::sort(cuts.begin(), cuts.end());
        cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());
        cuts_ = std::move(cuts);
        crossings_.clear();
        stages_.clear();
        for (const Cut& cut : cuts_) crossings_.push_back(depth_.crossing(cut));
        for (std::size_t from = 0; from < cuts_.size(); ++from) price_from(from);
    }

    /// The cheapest schedule with each number of stages up to `most`, where there is one.
    [[nodiscard]] std::vector<Schedule> chains(int most, double area_weight) const {
        std::vector<double> cost(cuts_.size(), unreachable);
        cost[0] = 0;
        std::vector<std::vector<std::size_t>> came_from;
        std::vector<Schedule> found;
        for (int stages = 1; stages <= most; ++stages) {
            std::vector<double> next(cuts_.size(), unreachable);
            came_from.emplace_back(cuts_.size());
            for (std::size_t from = 0; from < cuts_.size(); ++from)
                for (const auto& [to, stage] : stages_[from]) {
                    const double total =
                        cost[from] + stage.energy_fj + area_weight * stage.area_um2;
                    if (total >= next[to]) continue;
                    next[to] = total;
                    came_from.back()[to] = from;
                }
            cost = std::move(next);
            if (cost.back() < unreachable) found.push_back(trace_back(came_from));
        }
        return found;
    }

    /// A chain's cuts, and others near each of them that should stop more glitches for their cost.
    [[nodiscard]] std::vector<Cut> variations(const Schedule& schedule, double area_weight) {
        std::vector<Cut> chain = {cuts_[0]};
        for (auto index = schedule.stage.rbegin(); index != schedule.stage.rend(); ++index)
            chain.push_back(cuts_[*index]);
        std::vector<Cut> cuts = chain;
        const double register_fj =
            technology_.register_clock_fj + area_weight * technology_[Gate::flip_flop].area_um2;
        for (std::size_t k = 1; k + 1 < chain.size(); ++k) {
            std::vector<NodeId> nodes;
            for (NodeId id = chain[k - 1].first_missing(); id < depth_.graph.size(); ++id)
                if (chain[k + 1].holds(id) && !chain[k - 1].holds(id)) nodes.push_back(id);
            glitches_.count(chain[k - 1], nodes, toggles_);
            for (const double worth : {0.1, 0.25, 0.5, 1.0, 2.0})
                cuts.push_back(calmest_cut(
                    depth_, technology_, chain[k - 1], chain[k + 1], budget_ps_, toggles_,
                    [&](WireId wire) { return glitches_.settled_toggles(wire); }, register_fj,
                    worth));
        }
        return cuts;
    }

    void assign_stages(Schedule& schedule) const {
        const std::vector<int> chain =
            std::exchange(schedule.stage, std::vector<int>(depth_.graph.size()));
        for (const int cut : chain)
            for (NodeId id = cuts_[cut].first_missing(); id < depth_.graph.size(); ++id)
                schedule.stage[id] += cuts_[cut].holds(id) ? 0 : 1;
    }

private:
    /// Until assign_stages, `stage` holds the indices of the cuts.
    [[nodiscard]] Schedule
    trace_back(const std::vector<std::vector<std::size_t>>& came_from) const {
        Schedule result;
        result.stages = static_cast<int>(came_from.size());
        std::size_t to = cuts_.size() - 1;
        for (auto step = came_from.rbegin(); step != came_from.rend(); ++step) {
            result.stage.push_back(static_cast<int>(to));
            const std::size_t from = (*step)[to];
            const StageCost& stage = stages_[from].at(to);
            result.energy_fj += stage.energy_fj;
            result.area_um2 += stage.area_um2;
            result.period_ps =
                std::max(result.period_ps, stage.delay_ps + technology_.register_delay_ps);
            to = from;
        }
        return result;
    }

    void price_from(std::size_t from) {
        const Cut& start = cuts_[from];
        std::vector<NodeId> nodes = depth_.reach(start, budget_ps_, arrival_ps_);
        std::vector<std::size_t> ends;
        for (std::size_t to = from;
             to < cuts_.size() && cuts_[to].size() - start.size() <= nodes.size(); ++to)
            if (start.within(cuts_[to]) && std::ranges::count_if(nodes, [&](NodeId id) {
                                               return cuts_[to].holds(id);
                                           }) == cuts_[to].size() - start.size())
                ends.push_back(to);
        std::erase_if(nodes, [&](NodeId id) {
            return std::none_of(ends.rbegin(), ends.rend(),
                                [&](std::size_t to) { return cuts_[to].holds(id); });
        });
        glitches_.count(start, nodes, toggles_);
        const auto toggles = [&](WireId wire) {
            return start.holds(wire / 2) ? glitches_.settled_toggles(wire) : toggles_[wire];
        };
        std::vector<StageCost> costs;
        for (const NodeId id : nodes) {
            const Node& node = depth_.graph.nodes[id];
            const GateCost& gate = technology_[node.gate];
            StageCost& cost = costs.emplace_back(StageCost{0, gate.area_um2, 0});
            for (const Signal input : node.inputs())
                cost.energy_fj += gate.pin_fj * toggles(input.wire());
            for (unsigned o = 0; o < node.outputs(); ++o) {
                cost.energy_fj += gate.output_fj[o] * toggles(Signal::of(id, o).wire());
                cost.delay_ps =
                    std::max<double>(cost.delay_ps, arrival_ps_[Signal::of(id, o).wire()]);
            }
        }
        auto& priced = stages_.emplace_back();
        const GateCost& flip_flop = technology_[Gate::flip_flop];
        for (const std::size_t to : ends) {
            StageCost& stage = priced[to] = {0, 0, 0};
            for (std::size_t i = 0; i < nodes.size(); ++i)
                if (cuts_[to].holds(nodes[i]))
                    stage = {stage.energy_fj + costs[i].energy_fj,
                             stage.area_um2 + costs[i].area_um2,
                             std::max(stage.delay_ps, costs[i].delay_ps)};
            if (!registered_) continue;
            for (const WireId wire : crossings_[to]) {
                stage.area_um2 += flip_flop.area_um2;
                stage.energy_fj += technology_.register_clock_fj +
                                   flip_flop.pin_fj * toggles(wire) +
                                   flip_flop.output_fj[0] * glitches_.settled_toggles(wire);
            }
        }
    }

    const Depth& depth_;
    const Technology& technology_;
    GlitchModel glitches_;
    double budget_ps_;
    bool registered_;
    std::vector<Cut> cuts_;
    std::vector<std::vector<WireId>> crossings_;
    std::vector<std::map<std::size_t, StageCost>> stages_; ///< By first cut, then last.
    std::vector<float> arrival_ps_;
    std::vector<float> toggles_;
};

/// Where blocks begin and where the generator asked, thinned so that the work stays linear.
std::vector<Cut> marked_cuts(const Depth& depth, int stages) {
    const Graph& graph = depth.graph;
    std::vector<Cut> cuts;
    const NodeId spacing = graph.size() / (graph.size() < 20'000 ? 96 : 16 + 4 * stages);
    for (NodeId id = 1, last = 0; id < graph.size(); ++id) {
        const bool preferred = std::ranges::binary_search(graph.preferred_cuts, id);
        if (!preferred &&
            (graph.nodes[id].block == graph.nodes[id - 1].block || id - last < spacing))
            continue;
        cuts.push_back(depth.prefix(id));
        last = id;
    }
    return cuts;
}

std::vector<Cut> candidate_cuts(const Depth& depth, double budget_ps,
                                const PipelineRequest& request) {
    if (request.stages.value_or(2) < 2) return {};
    const int fewest = depth.fewest_stages(budget_ps);
    std::vector<Cut> cuts = marked_cuts(depth, fewest);
    const auto add = [&](double limit_ps, int stages) {
        for (Cut& cut : narrowest_cuts(depth, std::min(limit_ps, budget_ps), stages))
            cuts.push_back(std::move(cut));
    };
    add(budget_ps, fewest);
    if (depth.graph.size() > 20'000) return cuts;
    for (const int stages :
         {request.stages.value_or(fewest + 1), request.stages.value_or(fewest + 2 + fewest / 2)})
        if (stages > fewest && stages < 64) add(1.3 * depth.least_budget_ps(stages), stages);
    return cuts;
}

} // namespace

double objective(const Schedule& schedule, const Technology& technology,
                 const PipelineRequest& request) {
    const double cost = std::log(1e-9 + schedule.energy_fj +
                                 technology.area_weight(request.goal) * schedule.area_um2);
    if (request.goal != Goal::latency)
        return cost + latency_exponent * std::log(schedule.stages + 1);
    return cost + 1000 * std::log(request.period_ps ? schedule.stages + 1 : schedule.period_ps);
}

Schedule schedule(const Graph& graph, const Technology& technology, const PipelineRequest& request,
                  const Rows& samples) {
    const Depth depth(graph, technology);
    const int allowed =
        request.stages ? std::max(*request.stages, 1) : std::numeric_limits<int>::max();
    double budget_ps = request.period_ps.value_or(0) - technology.register_delay_ps;
    const int needed = budget_ps > 0 ? depth.fewest_stages(budget_ps) : 0;
    const bool fits = needed != 0 && needed <= allowed;
    if (!fits)
        budget_ps = depth.least_budget_ps(allowed) *
                    (request.period_ps || request.goal == Goal::latency ? 1 : 1.15);

    CutChooser chooser(depth, technology, samples, budget_ps, request.stages != 0);
    chooser.price(candidate_cuts(depth, budget_ps, request));
    const int most = request.stages ? allowed : 2 * depth.fewest_stages(budget_ps) + 6;
    const double area_weight = technology.area_weight(request.goal);
    const auto best_chain = [&] {
        const std::vector<Schedule> chains = chooser.chains(most, area_weight);
        return request.stages ? chains.back()
                              : std::ranges::min(chains, {}, [&](const Schedule& chain) {
                                    return objective(chain, technology, request);
                                });
    };
    Schedule best = best_chain();
    for (int round = 0;
         request.refine && best.stages > 1 && round < (graph.size() < 20'000 ? 3 : 1); ++round) {
        chooser.price(chooser.variations(best, area_weight));
        best = best_chain();
    }
    chooser.assign_stages(best);
    best.stages = request.stages.value_or(best.stages);
    best.meets_clock = fits || !request.period_ps;
    return best;
}

} // namespace flmagen
