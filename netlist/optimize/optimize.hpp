// Rewrites a mapped netlist to lower its simulated energy, and proves the result equivalent.
#pragma once

#include "netlist/optimize/schedule.hpp"
#include "netlist/optimize/search.hpp"

namespace flmagen::optimize {

struct Request {
    Schedule schedule;
    Draw draw;
    Prover prover;
    int jobs = 1;
    /// The baseline for the schedule's `most_area_ratio`. The default is the netlist's own area.
    std::optional<double> area_before_um2{};
    /// Whether edits may change the values that a pipeline's internal registers hold.
    bool may_change_registers = false;
    /// If set, no endpoint's slack may shrink by more than this. It is for constraints that
    /// flmagen's own timer does not model. If unset, every path is timed against the main clock's
    /// period.
    std::optional<double> spare_ps{};
    /// Called with the index of the current step, and the fraction of all the work that is done.
    std::function<void(std::size_t step, double done)> progress = [](std::size_t, double) {};
};

struct StepResult {
    std::string name;
    PassStatistics statistics;
    /// The energy that this step saved, as a fraction of the energy before the first step. It is
    /// measured on operands that no pass saw.
    double saved = 0;
    bool kept = false;
};

struct Result {
    Netlist netlist; ///< Proved equivalent to the input netlist.
    std::vector<StepResult> steps;
    /// The verdict of the first proof that failed. The steps that it covered were dropped.
    std::optional<Verdict> failed_proof{};
};

/// No net is renumbered. Registers, clock cells and macros stay as they are, and in their order.
Result optimize(const Netlist& netlist, const liberty::Catalog& catalog,
                const Environment& environment, const Request& request);

/// The energy per cycle, without the clock nets, on the validation operands that decide whether a
/// pass is kept.
double judged_energy_fj(const Netlist& netlist, const Environment& environment, const Draw& draw);

} // namespace flmagen::optimize
