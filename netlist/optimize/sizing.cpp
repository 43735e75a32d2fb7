// Gate sizing by Lagrangian relaxation. Every path has a price for its delay (a Lagrange
// multiplier, in units of energy), which rises while the path fails timing. At fixed prices each
// choice is local. So a round times the netlist, updates the prices (sizing_prices), picks each
// cell from the outputs back (sizing_cells), and adds or removes buffers (sizing_buffers), all by
// the costs of sizing_model. A round can make things worse, so the edits since the best netlist are
// undone at the end. The tuning values are in sizing_effort.hpp.
#include "netlist/optimize/sizing.hpp"

#include "netlist/optimize/sizing_buffers.hpp"
#include "netlist/optimize/sizing_cells.hpp"
#include "netlist/optimize/sizing_prices.hpp"

#include <algorithm>
#include <limits>
#include <tuple>

namespace flmagen {
namespace sizing {
namespace {

/// Ranks netlists by the limits on slew and load first, then by timing, then by cost. The default
/// score is worse than any netlist's.
struct Score {
    bool over_limits = true;
    double late_ps = std::numeric_limits<double>::max();
    double cost_fj = 0;

    bool operator<(const Score& other) const {
        return std::tie(over_limits, late_ps, cost_fj) <
               std::tie(other.over_limits, other.late_ps, other.cost_fj);
    }
};

int patience(const Netlist& netlist, const Score& best) {
    return best.late_ps > 0 || netlist.instances.size() < effort.large_instances
               ? effort.patience
               : effort.large_patience;
}

bool passes_limits(const Model& model) {
    for (NetId net = first_net; net < model.netlist.nets(); ++net)
        if (model.timer.is_over_limits(net)) return true;
    return false;
}

void catch_up(Model& model) {
    model.timer.update_delays();
    model.timer.update_arrivals();
    model.timer.settle(true);
    model.editor.forget_changes();
}

/// Whether timing improves too slowly to meet the clock. For each round so far, `late_ps` has the
/// timing violation of the best netlist up to that round.
bool is_hopeless(const std::vector<double>& late_ps, double period_ps) {
    const auto rounds = static_cast<int>(late_ps.size());
    if (rounds <= 2 * effort.pace_rounds) return false;
    const double gain_ps = late_ps[rounds - 1 - effort.pace_rounds] - late_ps.back();
    return gain_ps < effort.least_pace * period_ps &&
           gain_ps * (effort.most_rounds - rounds) < late_ps.back() * effort.pace_rounds &&
           late_ps.back() > effort.least_pace * period_ps;
}

Netlist run_rounds(Model& model, bool buffering, bool gives_up) {
    std::vector<double> late_ps;
    if (buffering) split_large_fanouts(model);
    Score best_score;
    for (int round = 0, stale = 0;
         round < effort.most_rounds && stale < patience(model.netlist, best_score);
         ++round, ++stale) {
        catch_up(model);
        const std::vector<optimize::CellId> order = model.editor.order();
        const double cost_fj = set_prices(model, order);
        const Score score{.over_limits = passes_limits(model),
                          .late_ps = std::max(0.0, -model.timer.worst_slack_ps()),
                          .cost_fj = cost_fj};
        if (score < best_score) {
            if (best_score.over_limits || best_score.late_ps > 0 ||
                cost_fj < effort.progress_ratio * best_score.cost_fj)
                stale = 0;
            best_score = score;
            model.editor.settle(true);
        }
        late_ps.push_back(best_score.late_ps);
        if (gives_up && is_hopeless(late_ps, model.environment.period_ps)) break;
        for (auto index = order.rbegin(); index != order.rend(); ++index)
            if (round < effort.restless_rounds || (*index + round) % effort.cell_rests_every != 0)
                choose_cell(model, *index);
        if (buffering) rebuffer(model, round);
    }
    model.editor.settle(false);
    return model.editor.finished();
}

} // namespace
} // namespace sizing

Netlist size_and_buffer(Netlist netlist, const liberty::Catalog& catalog,
                        const Environment& environment, SizingRequest request) {
    const bool buffering = request.rebuffer;
    const bool gives_up = request.gives_up;
    sizing::Model model(std::move(netlist), catalog, environment, std::move(request));
    return sizing::run_rounds(model, buffering, gives_up);
}

} // namespace flmagen
