// Every number that tunes sizing and buffering.
#pragma once

#include <array>
#include <cstddef>

namespace flmagen::sizing {

/// A name that ends in `gates` counts Model::gate_fj or Model::gate_delay_ps, so that one value
/// serves every library. Each comment says which way a knob pulls, not that its value is the best.
struct SizingEffort {
    // When to stop. More rounds take longer, and can only improve the netlist that is kept.
    int most_rounds = 48;
    int patience = 12;      ///< Rounds without progress before giving up.
    int large_patience = 4; ///< The same, for a large netlist that already meets the clock.
    std::size_t large_instances = 20'000; ///< A netlist is large from here on.
    /// Progress is a cost below this share of the best; nearer to 1 runs longer.
    double progress_ratio = 0.999;
    /// A run that may give up judges its pace over so many rounds. It stops if the rounds that
    /// remain would not meet the clock at that pace, and if the pace is below this share of the
    /// period.
    int pace_rounds = 5;
    double least_pace = 0.03;

    // Who moves in a round. Neighbours that all move at once overshoot, so they take turns to rest;
    // resting less often moves more in a round, and damps less.
    int restless_rounds = 2;       ///< At the start, in which every cell may change.
    unsigned cell_rests_every = 3; ///< Rounds.
    unsigned net_rests_every = 2;  ///< Rounds.

    // Costs.
    /// Slew and load are free up to this share of the library's limit. It is below 1 since the
    /// tables here are means; lower is safer, and spends more on drivers.
    double free_share_of_limit = 0.8;
    /// The cost of a whole limit more; higher puts limits before energy.
    double excess_gates = 300;
    /// Leakage counts over a period of at most this; higher lets a slow clock favour cells that
    /// leak less.
    double longest_leak_gates = 300;

    // An endpoint's price, in one gate's energy for one gate's delay. Slack and lateness are shares
    // of the period. Larger steps reach the clock in fewer rounds, and overshoot it further.
    /// Less slack than this counts as late; more spends energy on margin.
    double slack_margin = 0.003;
    /// A late endpoint rises from at least this; higher upsizes sooner.
    double starting_price = 0.03;
    double highest_price = 1e4;    ///< Bounds what is spent on a clock that cannot be met.
    double least_rise = 1.3;       ///< The factor in a round when barely late,
    double rise_per_lateness = 20; ///< how it grows with lateness,
    double most_rise = 2.5;        ///< and its bound.
    double fall_per_slack = 8;     ///< How fast the factor drops below 1 with slack,
    double most_fall = 0.5;        ///< and its bound.

    // How an output's price is shared among its cell's inputs.
    /// An input this much earlier than the last loses a factor e in a round; lower looks at the
    /// critical path alone, and higher at those near it too.
    double share_decay_gates = 6;
    double least_share_exponent = -20; ///< Bounds that loss, so that no share underflows.
    /// Added to each share; higher lets an input that turns late win it back sooner.
    double share_revival = 0.02;

    // Buffers.
    /// The most readers of a net at the start; lower starts with more buffers.
    std::size_t starting_fanout = 24;
    /// How many of the smallest buffers a new one is picked from; more take longer.
    std::size_t buffer_sizes = 4;
    double least_buffer_gain_gates = 0.05; ///< What a new buffer must save; higher adds fewer.
    /// The ps of a buffer's delay for each ps of its input's slew; higher asks more of its driver.
    double buffer_delay_per_slew = 0.25;
    /// A buffer is priced at an input slew of at most this many of the clock's, as it will relieve
    /// the net; lower is more hopeful of buffers on slow nets.
    double buffer_input_slews = 2;
    /// The splits of a net's readers that are tried: those that leave at most so many on the net,
    std::size_t most_direct_readers = 2;
    /// and those that put so many quarters of them behind the buffer. More splits take longer.
    std::array<std::size_t, 2> buffered_quarters = {2, 3};
};

inline constexpr SizingEffort effort;

} // namespace flmagen::sizing
