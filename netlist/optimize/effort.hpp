// Every number that tunes the search. The passes of each effort are in schedule.cpp.
#pragma once

#include <cstddef>

namespace flmagen::optimize {

/// A name that ends in `gates` counts Catalog::gate_fj or Catalog::gate_delay_ps, so that one value
/// serves every library. Each comment says which way a knob pulls, not that its value is the best.
struct SearchTuning {
    // Where a change stops spreading. Larger tolerances are quicker, and price an edit less well.
    double slew_tolerance = 0.02;
    double wave_tolerance_gates = 0.015;
    /// The share of a cell's mean energy for each input transition that one transition more costs.
    /// Such a transition belongs to a glitch, and narrow pulses often die.
    double glitch_survival = 0.7;

    // Slack.
    /// No edit may leave less. It covers what the tolerance on slews hides from the timer.
    double slack_margin_gates = 0.2;
    /// An endpoint at that margin costs so much, and less by a factor e for each reach of slack
    /// beyond it. A higher price keeps slack for the edits that gain most from it.
    double slack_price_gates = 0.5;
    double slack_reach_gates = 2;

    // The estimate that picks the edits to simulate.
    double passed_toggles = 0.8;          ///< Of those that reach a new gate; the rest die in it.
    double hopeless_estimate_gates = 1.0; ///< An edit that is estimated to lose more is dropped.

    // How many candidates there are. More take longer.
    std::size_t nearest_sizes = 2;
    std::size_t structures_kept = 32; ///< For each function,
    std::size_t structures_tried = 8; ///< of which so many are estimated on each support,
    int most_new_inverters = 1;       ///< among those that need at most so many at their inputs.
    std::size_t most_divisors = 28;
    std::size_t most_supports = 24;
    /// Swaps are ranked by the gap between their bits' arrivals, plus so much for each inverter,
    double swap_inverter_gates = 4;
    /// plus a random amount up to this. With 2 in its place, float-mul gains a third less.
    double swap_spread_gates = 30;

    // How the work is divided.
    int most_threads = 4; ///< Each has its own copy of the waves, and makes every edit on it.
    std::size_t least_epoch_cells = 200; ///< So many cells share one draw of operands,
    std::size_t most_epochs = 10;        ///< or more in a large netlist, whose draws take long.
    /// The cells of a batch do not see each other's edits, so it is a small share of the netlist.
    std::size_t least_batch_cells = 32;
    std::size_t cells_per_batch_cell = 50;
    /// Cells times cycles that a workbench may hold, which keeps its waves near 300 MB. A larger
    /// netlist gets fewer cycles, down to the least.
    std::size_t most_cell_cycles = 20'000'000;
    std::size_t least_cycles = 128;
    std::size_t judging_cycles = 1024; ///< Of the trace on which each pass as a whole must gain.
};

inline constexpr SearchTuning tuning;

/// How hard one pass tries.
struct PassKnobs {
    std::size_t cycles = 384;   ///< Of operands. More tell smaller gains from noise.
    std::size_t candidates = 6; ///< For each cell, that are simulated to the first depth.
    /// The price of area, as a share of the netlist's own energy for each um2.
    double area_price = 0.25;
    int rounds = 1; ///< Over all cells.
    int first_depth = 2;
    /// The best candidate must gain at this depth too. Whole cones gain no more, and take longer.
    int second_depth = 5;
    double least_gain_gates = 0.01;
};

} // namespace flmagen::optimize
