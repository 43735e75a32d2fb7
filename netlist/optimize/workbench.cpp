#include "netlist/optimize/workbench.hpp"

#include "netlist/optimize/effort.hpp"

#include <cmath>

namespace flmagen::optimize {

Workbench::Workbench(const Netlist& netlist, const Terms& terms, const Rows& inputs,
                     std::size_t cycles, CellTables::Behaviors known)
    : terms(terms), editor(netlist), timer(editor, terms.environment, tuning.slew_tolerance),
      simulator(editor, timer, terms.environment, inputs, cycles,
                to_ticks(tuning.wave_tolerance_gates * terms.catalog.gate_delay_ps()),
                std::move(known)),
      gate_delay_ps_(terms.catalog.gate_delay_ps()), gate_fj_(terms.catalog.gate_fj()) {}

bool Workbench::begin(const Edit& edit) {
    const double area_um2 = editor.area_um2();
    edit.apply(editor);
    if (editor.has_loop() || editor.area_um2() > std::max(area_um2, terms.most_area_um2))
        return false;
    timer.update_delays();
    return !timer.passed_a_limit();
}

std::optional<double> Workbench::slack_cost_fj() {
    timer.update_arrivals();
    bool late = false;
    double cost_fj = 0;
    timer.slack_log().for_each_change([&](std::size_t endpoint, double before_ps) {
        const double least_ps = terms.least_slacks_ps[endpoint];
        const auto price_fj = [&](double slack_ps) {
            const double spare =
                (slack_ps - least_ps) / (tuning.slack_reach_gates * gate_delay_ps_);
            return tuning.slack_price_gates * gate_fj_ * (spare > 0 ? std::exp(-spare) : 1 - spare);
        };
        const double slack_ps = timer.slacks_ps()[endpoint];
        late |= slack_ps < std::min(least_ps, before_ps);
        cost_fj += price_fj(slack_ps) - price_fj(before_ps);
    });
    return late ? std::nullopt : std::optional(cost_fj);
}

std::optional<double> Workbench::trial(const Edit& edit, int depth, double bound_fj) {
    const double area_um2 = editor.area_um2();
    std::optional<double> found;
    if (begin(edit)) {
        simulator.note_changes();
        const double cost_fj =
            simulator.update(depth) + terms.area_weight * (editor.area_um2() - area_um2);
        // Propagating arrivals through the whole cone is slow, so an edit that would gain only by
        // its slack is skipped.
        const std::optional<double> slack_fj = cost_fj < bound_fj ? slack_cost_fj() : std::nullopt;
        if (slack_fj && cost_fj + *slack_fj < bound_fj) found = cost_fj + *slack_fj;
        simulator.settle(false);
    }
    timer.settle(false);
    editor.settle(false);
    return found;
}

std::size_t Workbench::make(std::span<const Edit> edits) {
    IndexSet changed;
    std::size_t made = 0;
    for (const Edit& edit : edits) {
        if (!edit.fits(editor, changed)) continue;
        const bool keep = begin(edit) && slack_cost_fj();
        if (keep) {
            for (const CellId cell : editor.changes().cells.items()) changed.insert(cell);
            simulator.note_changes();
            ++made;
        }
        timer.settle(keep);
        editor.settle(keep);
    }
    if (made == 0) return 0;
    simulator.update(ConeSimulator::whole_cone);
    simulator.settle(true);
    return made;
}

} // namespace flmagen::optimize
