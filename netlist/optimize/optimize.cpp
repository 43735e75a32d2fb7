// After each pass, the netlist is timed exactly and simulated on separate validation operands. The
// pass is dropped unless the netlist meets timing and uses less energy. Every few passes, an
// equivalence check compares the netlist with the last one that was proved. If the check fails, the
// search ends and returns that last proved netlist.
#include "netlist/optimize/optimize.hpp"

#include <numeric>

namespace flmagen::optimize {
namespace {

/// A proof is quick while the two netlists have most of their nets in common.
constexpr std::size_t steps_per_proof = 4;
/// The index of the validation operands, which no pass uses.
constexpr std::uint64_t judging_draw = ~std::uint64_t{0};

std::vector<double> slacks_of(const Netlist& netlist, const Environment& environment) {
    const Editor editor(netlist);
    return Timer(editor, environment).slacks_ps();
}

class Run {
public:
    Run(const Netlist& netlist, const liberty::Catalog& catalog, const Environment& environment,
        const Request& request)
        : request_(request),
          materials_(catalog, netlist, environment.wires.per_pin_ff, request.prover),
          terms_{catalog, environment}, search_({terms_, request.jobs, request.draw,
                                                 [this](double share) { show_progress(share); }}),
          result_{netlist}, netlist_(netlist), floors_ps_(slacks_of(netlist, environment)),
          first_fj_(judged_energy_fj(netlist, environment, request.draw)), energy_fj_(first_fj_),
          fj_per_um2_(first_fj_ / std::max(netlist.area_um2(), 1e-9)) {
        materials_.may_change_registers = request.may_change_registers;
        terms_.most_area_um2 =
            request.schedule.most_area_ratio * request.area_before_um2.value_or(netlist.area_um2());
        const double margin_ps = tuning.slack_margin_gates * catalog.gate_delay_ps();
        for (double& floor_ps : floors_ps_) {
            const double least_ps = request.spare_ps ? floor_ps - *request.spare_ps : 0;
            terms_.least_slacks_ps.push_back(least_ps + margin_ps);
            // An endpoint that already fails timing, as it may with estimated wires, is not checked
            // here. That is left to the timing analysis that follows.
            floor_ps = floor_ps < least_ps ? -HUGE_VAL : least_ps;
        }
    }

    Result finish() && {
        const std::vector<Step>& steps = request_.schedule.steps;
        for (const Step& step : steps) {
            show_progress(0);
            if (!run_step(step)) return std::move(result_);
            if (result_.steps.size() - proved_steps_ >= steps_per_proof && !prove())
                return std::move(result_);
        }
        prove();
        return std::move(result_);
    }

private:
    /// False if the search is to end.
    bool run_step(const Step& step) {
        Netlist netlist = netlist_;
        const std::unique_ptr<const Pass> pass = step.make(materials_, netlist);
        terms_.area_weight = step.knobs.area_price * fj_per_um2_;
        StepResult done{step.name, search_.run(*pass, step.knobs, netlist)};
        const double energy_fj = done.statistics.edits == 0
                                     ? energy_fj_
                                     : judged_energy_fj(netlist, terms_.environment, request_.draw);
        done.kept =
            energy_fj < energy_fj_ && std::ranges::equal(slacks_of(netlist, terms_.environment),
                                                         floors_ps_, std::greater_equal());
        // A pass's own proof covers only that pass, so the earlier steps are proved too. If only
        // the pass's own proof fails, the search goes on without that pass.
        const std::optional<Verdict> own = done.kept ? pass->prove(netlist) : std::nullopt;
        if (own && !prove()) return false;
        if (own && *own != Verdict::equal) {
            result_.failed_proof = result_.failed_proof.value_or(*own);
            done.kept = false;
        }
        if (done.kept) {
            done.saved = (std::exchange(energy_fj_, energy_fj) - energy_fj) / first_fj_;
            netlist_ = std::move(netlist);
        }
        result_.steps.push_back(done);
        if (own) accept();
        return true;
    }

    void accept() {
        result_.netlist = netlist_;
        proved_steps_ = result_.steps.size();
    }

    bool prove() {
        const std::span open = std::span(result_.steps).subspan(proved_steps_);
        const Verdict verdict = std::ranges::any_of(open, &StepResult::kept)
                                    ? prove_equal(result_.netlist, netlist_, request_.prover)
                                    : Verdict::equal;
        if (verdict == Verdict::equal) {
            accept();
            return true;
        }
        result_.failed_proof = result_.failed_proof.value_or(verdict);
        for (StepResult& step : open) step = {step.name, step.statistics};
        return false;
    }

    void show_progress(double share_of_step) const {
        const std::vector<Step>& steps = request_.schedule.steps;
        const std::size_t now = result_.steps.size();
        double done = 0;
        double all = 0;
        for (std::size_t i = 0; i < steps.size(); ++i) {
            const double work =
                steps[i].work * steps[i].knobs.rounds * static_cast<double>(steps[i].knobs.cycles);
            all += work;
            done += i < now ? work : i == now ? share_of_step * work : 0;
        }
        request_.progress(now, done / all);
    }

    const Request& request_;
    Materials materials_;
    Terms terms_;
    Search search_;
    Result result_;   ///< Holds the last netlist that was proved.
    Netlist netlist_; ///< The latest netlist, which may not be proved yet.
    std::size_t proved_steps_ = 0;
    std::vector<double> floors_ps_; ///< For each endpoint, the slack that a pass must leave.
    double first_fj_;
    double energy_fj_;
    double fj_per_um2_;
};

} // namespace

double judged_energy_fj(const Netlist& netlist, const Environment& environment, const Draw& draw) {
    const std::size_t cycles = cycles_for(netlist, tuning.judging_cycles);
    const Editor editor(netlist);
    const Timer timer(editor, environment);
    return ConeSimulator(editor, timer, environment, draw(judging_draw, cycles), cycles)
        .energy_fj();
}

Result optimize(const Netlist& netlist, const liberty::Catalog& catalog,
                const Environment& environment, const Request& request) {
    return Run(netlist, catalog, environment, request).finish();
}

} // namespace flmagen::optimize
