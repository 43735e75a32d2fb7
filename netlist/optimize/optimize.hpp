// Rewrites a mapped netlist against its simulated energy, and proves what it keeps.
#pragma once

#include "netlist/optimize/schedule.hpp"
#include "netlist/optimize/search.hpp"

namespace flmagen::optimize {

struct Request {
    Schedule schedule;
    Draw draw;
    Prover prover;
    int jobs = 1;
    /// The area that the schedule's limit is a ratio to, if that is not the netlist's own.
    std::optional<double> area_before_um2{};
    /// Whether a register inside a pipeline may come to hold another value than it did.
    bool may_change_registers = false;
    /// For constraints that flmagen's own timing does not know: no endpoint may get later by more
    /// than this. Without it, every path has the main clock's period.
    std::optional<double> spare_ps{};
    /// Gets the step under way, and the share of all the work that is done.
    std::function<void(std::size_t step, double done)> progress = [](std::size_t, double) {};
};

struct StepResult {
    std::string name;
    PassStatistics statistics;
    /// The share of the energy before the first step that it saved, on operands that no pass saw.
    double saved = 0;
    bool kept = false;
};

struct Result {
    Netlist netlist; ///< It is proved equal to the one that was given.
    std::vector<StepResult> steps;
    /// The first proof that did not succeed, whose steps were dropped.
    std::optional<Verdict> failed_proof{};
};

/// No net is renumbered. Registers, clock cells and macros stay as they are, and in their order.
Result optimize(const Netlist& netlist, const liberty::Catalog& catalog,
                const Environment& environment, const Request& request);

/// In each cycle, without the clock nets, on the operands that judge the passes.
double judged_energy_fj(const Netlist& netlist, const Environment& environment, const Draw& draw);

} // namespace flmagen::optimize
