// A shortest path over cuts. The candidates are the starts of blocks, the places that the generator
// asked for, and the narrowest cuts that meet the clock. The logic between two nested cuts is a
// possible stage if it fits the period; it is priced by simulating its glitches, with the registers
// that end it. Dynamic programming finds the cheapest chain for each number of stages, and the
// objective picks among those. Refinement then offers variations of the chosen cuts that stop more
// glitches, and chooses again.
#include "netlist/pipeline/schedule.hpp"

#include "netlist/pipeline/glitches.hpp"
#include "netlist/pipeline/min_cut.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace flmagen {
namespace {

constexpr double unreachable = std::numeric_limits<double>::infinity();
constexpr double least_cost_fj = 1e-9; ///< Keeps the logarithm of an empty design finite.

struct ScheduleEffort {
    // The objective.
    /// The share of the cost that one more stage has to save. Below this, the estimates cannot tell
    /// two pipelines apart. Higher gives fewer stages.
    double cycle_cost = 0.025;
    /// Each stage past `shallow_stages` has to save only `deep_cycle_cost`. Otherwise the penalties
    /// of a deep pipeline would add up until they hid a real saving.
    int shallow_stages = 6;
    double deep_cycle_cost = 0.005;
    /// When whole designs are compared for energy, area has only this share of the weight that it
    /// has in placing the cuts. That does little more than break ties.
    double energy_goal_area_share = 0.35;
    /// The exponent of latency when that is the goal. It is so high that cost only breaks ties.
    double latency_goal_exponent = 1000;
    /// With no clock, a stage may take this times the least delay; higher allows cheaper cuts.
    double balance_slack = 1.15;
    /// Pipelines of up to `most_stages_factor` times the fewest stages, plus `most_stages_extra`,
    /// are tried. Higher takes longer, and admits deeper pipelines that stop more glitches.
    int most_stages_factor = 2;
    int most_stages_extra = 6;

    // Candidate cuts. More of them find cheaper chains, but take longer, since every pair that
    // could bound a stage is priced.
    NodeId large_nodes = 20'000;  ///< A graph this large gets fewer cuts and refinement rounds.
    int block_cuts = 96;          ///< The most cuts at the starts of blocks.
    int large_block_cuts = 16;    ///< The same limit for a large graph.
    int large_cuts_per_stage = 4; ///< Added to that limit for each stage needed.
    /// Narrowest cuts are also found for one stage more than the fewest, and for a deep pipeline of
    /// fewest + deep_extra_stages + fewest / deep_stages_per_extra stages.
    int deep_extra_stages = 2;
    int deep_stages_per_extra = 2;
    /// Those two pipelines are skipped if they have this many stages or more, as each stage takes a
    /// minimum cut.
    int too_many_stages = 64;
    /// Their stages may take this times the least possible delay. Higher gives cuts with fewer
    /// registers, and less even stages.
    double deeper_slack = 1.3;

    // Refinement. Each round prices a new set of cuts, and can only lower the estimate.
    int refine_rounds = 3;
    int large_refine_rounds = 1;
    /// Each factor gives one variation of a cut, by scaling the estimated saving of a stopped
    /// glitch. A low factor gives few registers, and a high one few glitches.
    std::array<double, 5> glitch_worths = {0.1, 0.25, 0.5, 1.0, 2.0};
};
constexpr ScheduleEffort schedule_effort;

struct StageCost {
    double energy_fj = unreachable;
    double area_um2 = 0;
    double delay_ps = 0;
};

/// A pipeline as a sequence of a CutChooser's cuts. It is valid until the next call of `price`.
struct CutChain {
    std::vector<std::size_t> ends; ///< For each stage in order, the index of the cut that ends it.
    Schedule estimate;             ///< Its `stage` vector is left empty.
};

/// Prices the stage between each pair of cuts in a set, and finds the cheapest chain of cuts.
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

    /// The cheapest chain with each number of stages up to `most`, where there is one.
    [[nodiscard]] std::vector<CutChain> chains(int most, double area_weight) const {
        std::vector<double> cost(cuts_.size(), unreachable);
        cost[0] = 0;
        std::vector<std::vector<std::size_t>> came_from;
        std::vector<CutChain> found;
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
    [[nodiscard]] std::vector<Cut> variations(const CutChain& chosen, double area_weight) {
        std::vector<Cut> chain = {cuts_[0]};
        for (const std::size_t end : chosen.ends) chain.push_back(cuts_[end]);
        std::vector<Cut> cuts = chain;
        const double register_fj =
            technology_.register_clock_fj + area_weight * technology_[Gate::flip_flop].area_um2;
        for (std::size_t k = 1; k + 1 < chain.size(); ++k) {
            std::vector<NodeId> nodes;
            for (NodeId id = chain[k - 1].first_missing(); id < depth_.graph.size(); ++id)
                if (chain[k + 1].holds(id) && !chain[k - 1].holds(id)) nodes.push_back(id);
            glitches_.count(chain[k - 1], nodes, toggles_);
            for (const double worth : schedule_effort.glitch_worths)
                cuts.push_back(calmest_cut(
                    depth_, technology_, chain[k - 1], chain[k + 1], budget_ps_, toggles_,
                    [&](WireId wire) { return glitches_.settled_toggles(wire); }, register_fj,
                    worth));
        }
        return cuts;
    }

    /// A node's stage is the number of the chain's cuts that come before it.
    [[nodiscard]] Schedule schedule_of(const CutChain& chain) const {
        Schedule schedule = chain.estimate;
        schedule.stage.assign(depth_.graph.size(), 0);
        for (const std::size_t cut : chain.ends)
            for (NodeId id = cuts_[cut].first_missing(); id < depth_.graph.size(); ++id)
                schedule.stage[id] += cuts_[cut].holds(id) ? 0 : 1;
        return schedule;
    }

private:
    [[nodiscard]] CutChain
    trace_back(const std::vector<std::vector<std::size_t>>& came_from) const {
        std::vector<std::size_t> ends;
        Schedule result;
        result.stages = static_cast<int>(came_from.size());
        std::size_t to = cuts_.size() - 1;
        for (auto step = came_from.rbegin(); step != came_from.rend(); ++step) {
            ends.push_back(to);
            const std::size_t from = (*step)[to];
            const StageCost& stage = stages_[from].at(to);
            result.energy_fj += stage.energy_fj;
            result.area_um2 += stage.area_um2;
            result.period_ps =
                std::max(result.period_ps, stage.delay_ps + technology_.register_delay_ps);
            to = from;
        }
        std::ranges::reverse(ends);
        return {.ends = std::move(ends), .estimate = result};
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
    /// Indexed by the cut that starts the stage, and then by the cut that ends it.
    std::vector<std::map<std::size_t, StageCost>> stages_;
    std::vector<float> arrival_ps_;
    std::vector<float> toggles_;
};

/// The cuts at the starts of blocks and where the generator asked for them. The former are thinned
/// out, so that the work stays linear in the graph's size.
std::vector<Cut> marked_cuts(const Depth& depth, int stages) {
    const Graph& graph = depth.graph;
    std::vector<Cut> cuts;
    const int most =
        graph.size() < schedule_effort.large_nodes
            ? schedule_effort.block_cuts
            : schedule_effort.large_block_cuts + schedule_effort.large_cuts_per_stage * stages;
    const NodeId spacing = graph.size() / most;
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
    if (request.stages && *request.stages <= 1) return {};
    const int fewest = depth.fewest_stages(budget_ps);
    std::vector<Cut> cuts = marked_cuts(depth, fewest);
    const auto add = [&](double limit_ps, int stages) {
        for (Cut& cut : narrowest_cuts(depth, std::min(limit_ps, budget_ps), stages))
            cuts.push_back(std::move(cut));
    };
    add(budget_ps, fewest);
    if (depth.graph.size() > schedule_effort.large_nodes) return cuts;
    const int deep =
        fewest + schedule_effort.deep_extra_stages + fewest / schedule_effort.deep_stages_per_extra;
    for (const int stages : {request.stages.value_or(fewest + 1), request.stages.value_or(deep)})
        if (stages > fewest && stages < schedule_effort.too_many_stages)
            add(schedule_effort.deeper_slack * depth.least_budget_ps(stages), stages);
    return cuts;
}

} // namespace

double objective(const Schedule& schedule, const Technology& technology,
                 const PipelineRequest& request) {
    const double weight =
        technology.area_weight(request.goal) *
        (request.goal == Goal::energy ? schedule_effort.energy_goal_area_share : 1);
    const double cost = std::log(least_cost_fj + schedule.energy_fj + weight * schedule.area_um2);
    if (request.goal != Goal::latency)
        return cost +
               schedule_effort.cycle_cost *
                   std::min(schedule.stages, schedule_effort.shallow_stages) +
               schedule_effort.deep_cycle_cost *
                   std::max(0, schedule.stages - schedule_effort.shallow_stages);
    return cost + schedule_effort.latency_goal_exponent *
                      std::log(request.period_ps ? schedule.stages + 1 : schedule.period_ps);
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
        budget_ps =
            depth.least_budget_ps(allowed) * (request.period_ps || request.goal == Goal::latency
                                                  ? 1
                                                  : schedule_effort.balance_slack);

    CutChooser chooser(depth, technology, samples, budget_ps, request.stages != 0);
    chooser.price(candidate_cuts(depth, budget_ps, request));
    const int most = request.stages
                         ? allowed
                         : schedule_effort.most_stages_factor * depth.fewest_stages(budget_ps) +
                               schedule_effort.most_stages_extra;
    const double area_weight = technology.area_weight(request.goal);
    const auto best_chain = [&] {
        const std::vector<CutChain> chains = chooser.chains(most, area_weight);
        return request.stages ? chains.back()
                              : std::ranges::min(chains, {}, [&](const CutChain& chain) {
                                    return objective(chain.estimate, technology, request);
                                });
    };
    CutChain chosen = best_chain();
    const int rounds = graph.size() < schedule_effort.large_nodes
                           ? schedule_effort.refine_rounds
                           : schedule_effort.large_refine_rounds;
    for (int round = 0; request.refine && chosen.ends.size() > 1 && round < rounds; ++round) {
        chooser.price(chooser.variations(chosen, area_weight));
        chosen = best_chain();
    }
    Schedule best = chooser.schedule_of(chosen);
    best.stages = request.stages.value_or(best.stages);
    best.meets_clock = fits || !request.period_ps;
    return best;
}

} // namespace flmagen
