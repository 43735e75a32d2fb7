// Every number that tunes the search. The passes of each effort are in schedule.cpp.
#pragma once

#include <cstddef>

namespace flmagen::optimize {

/// A value whose name ends in `gates` is in units of Catalog::gate_fj or Catalog::gate_delay_ps (an
/// inverter with a fan-out of four), so that it suits every library. The comments describe each
/// value's effect; they do not claim that it is the best value.
struct SearchTuning {
    // A change in a slew or a waveform below these tolerances is not propagated. Larger tolerances
    // are faster, but price an edit less accurately.
    double slew_tolerance = 0.02;
    double wave_tolerance_gates = 0.015;
    /// The cost of one extra input transition, as a fraction of the cell's mean energy per input
    /// transition. It is below 1 because an extra transition belongs to a glitch, and narrow pulses
    /// are often filtered out.
    double glitch_survival = 0.7;

    // Slack.
    /// No edit may push an endpoint's slack below this margin. It covers the timing error that
    /// `slew_tolerance` allows.
    double slack_margin_gates = 0.2;
    /// The penalty for an endpoint whose slack is exactly the margin. It falls by a factor of e for
    /// each `slack_reach_gates` of further slack. A higher price saves slack for the edits that
    /// gain most from it.
    double slack_price_gates = 0.5;
    double slack_reach_gates = 2;

    // The estimate that picks the edits to simulate.
    /// The fraction of a new gate's predicted output toggles that is counted; the gate is assumed
    /// to filter out the rest.
    double passed_toggles = 0.8;
    double hopeless_estimate_gates = 1.0; ///< An edit that is estimated to lose more is dropped.

    // Limits on the number of candidates. Higher limits take longer.
    std::size_t nearest_sizes = 2;
    std::size_t structures_kept = 32; ///< How many structures the table keeps for each function.
    std::size_t structures_tried = 8; ///< How many of those are estimated for each set of divisors.
    /// A structure that needs more new inverters than this at its inputs is skipped.
    int most_new_inverters = 1;
    std::size_t most_divisors = 28;
    std::size_t most_supports = 24;
    /// Swaps are ranked by the difference between the two bits' arrival times, plus this penalty
    /// for each inverter that they need.
    double swap_inverter_gates = 4;
    /// A random amount up to this is added to a swap's rank. With a value of 2, float-mul gains a
    /// third less.
    double swap_spread_gates = 30;

    // How the work is divided.
    /// Each thread has its own copy of the waveforms, and applies every edit to it.
    int most_threads = 4;
    /// An epoch is a run of cells that share one sample of operands. This is its usual size.
    std::size_t least_epoch_cells = 200;
    /// A large netlist is slow to simulate, so its epochs grow to keep their number near this.
    std::size_t most_epochs = 10;
    /// The cells of a batch are tried without each other's edits, so a batch is kept to a small
    /// share of the netlist.
    std::size_t least_batch_cells = 32;
    std::size_t cells_per_batch_cell = 50;
    /// The limit on cells times simulated cycles, which keeps a workbench's waveforms near 300 MB.
    /// A larger netlist gets fewer cycles, down to `least_cycles`.
    std::size_t most_cell_cycles = 20'000'000;
    std::size_t least_cycles = 128;
    /// The length of the validation trace, on which each pass as a whole must save energy.
    std::size_t judging_cycles = 1024;
};

inline constexpr SearchTuning tuning;

/// How hard one pass tries.
struct PassKnobs {
    /// How many cycles of operands are simulated. More cycles tell smaller gains from noise.
    std::size_t cycles = 384;
    std::size_t candidates = 6; ///< How many edits per cell are simulated to `first_depth`.
    /// The price of one um2 of area, as a fraction of the netlist's own energy per um2.
    double area_price = 0.25;
    int rounds = 1; ///< How many times the pass visits every cell.
    int first_depth = 2;
    /// The best candidate must also gain when its fan-out is simulated this many cells deep.
    /// Simulating the whole cone gains no more, and takes longer.
    int second_depth = 5;
    double least_gain_gates = 0.01;
};

} // namespace flmagen::optimize
