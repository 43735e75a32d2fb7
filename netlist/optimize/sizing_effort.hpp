// Every number that tunes sizing and buffering.
#pragma once

#include <array>
#include <cstddef>

namespace flmagen::sizing {

/// A value whose name ends in `gates` is in units of Model::gate_fj or Model::gate_delay_ps (an
/// inverter with a fan-out of four), so that it suits every library. The comments describe each
/// value's effect; they do not claim that it is the best value.
struct SizingEffort {
    // When to stop. More rounds take longer, and can only improve the netlist that is kept.
    int most_rounds = 48;
    int patience = 12;      ///< Rounds without progress before giving up.
    int large_patience = 4; ///< The same, for a large netlist that already meets the clock.
    /// A netlist with at least this many instances counts as large.
    std::size_t large_instances = 20'000;
    /// A round makes progress if its cost is below this fraction of the best so far. A value nearer
    /// to 1 runs longer.
    double progress_ratio = 0.999;
    /// With SizingRequest::gives_up, the gain in slack is measured over the last `pace_rounds`
    /// rounds. Sizing stops if the remaining rounds would not meet the clock at that rate, and the
    /// gain is below `least_pace` of the period.
    int pace_rounds = 5;
    double least_pace = 0.03;

    // Damping. Neighbouring cells overshoot if they all change at once, so cells and nets take
    // turns to skip a round. Skipping less often changes more in each round, and damps less.
    int restless_rounds = 2;       ///< In this many first rounds, no cell is skipped.
    unsigned cell_rests_every = 3; ///< A cell is skipped in one round out of this many.
    unsigned net_rests_every = 2;  ///< A net's buffering is skipped in one round out of this many.

    // Costs.
    /// Slew and load have no penalty up to this fraction of the library's limit. It is below 1
    /// because the sizer's tables are averages. A lower value is safer, and spends more on drivers.
    double free_share_of_limit = 0.8;
    /// The penalty for going over that fraction by 100 % of the limit. A higher value puts the
    /// limits before energy.
    double excess_gates = 300;
    /// Leakage is counted over the clock period, up to this length. A higher value lets a slow
    /// clock favour low-leakage cells.
    double longest_leak_gates = 300;

    // How an endpoint's price for delay is updated. Prices are in units of gate_fj per
    // gate_delay_ps, and slack and lateness are fractions of the period. Larger steps meet the
    // clock in fewer rounds, and overshoot it further.
    /// Less slack than this counts as late; more spends energy on margin.
    double slack_margin = 0.003;
    /// A late endpoint's price rises from at least this value. A higher one upsizes cells sooner.
    double starting_price = 0.03;
    double highest_price = 1e4;    ///< Bounds what is spent on a clock that cannot be met.
    double least_rise = 1.3;       ///< The price's factor in one round, if barely late.
    double rise_per_lateness = 20; ///< How fast that factor grows with lateness.
    double most_rise = 2.5;        ///< The upper bound on the factor.
    double fall_per_slack = 8;     ///< How fast the factor drops below 1 with slack.
    double most_fall = 0.5;        ///< The lower bound on the factor.

    // How an output's price is shared among its cell's inputs.
    /// The share of an input that arrives this much before the latest one shrinks by a factor of e
    /// in each round. A lower value prices only the critical path, and a higher one near-critical
    /// paths too.
    double share_decay_gates = 6;
    double least_share_exponent = -20; ///< Bounds that loss, so that no share underflows.
    /// This is added to each share in each round. A higher value lets an input that becomes
    /// critical regain its share sooner.
    double share_revival = 0.02;

    // Buffers.
    /// The largest fan-out in the initial buffer trees. A lower value starts with more buffers.
    std::size_t starting_fanout = 24;
    /// How many of the smallest buffers a new one is picked from; more take longer.
    std::size_t buffer_sizes = 4;
    double least_buffer_gain_gates = 0.05; ///< What a new buffer must save; higher adds fewer.
    /// The ps of delay that a buffer gains per ps of input slew. A higher value asks for a stronger
    /// driver.
    double buffer_delay_per_slew = 0.25;
    /// A buffer is priced with an input slew of at most this many times the clock's slew, since
    /// adding it will unload the net. A lower value favours buffers on slow nets.
    double buffer_input_slews = 2;
    /// Every split of a net's readers that leaves at most this many in front of the buffer is
    /// tried.
    std::size_t most_direct_readers = 2;
    /// The splits that put this many quarters of the readers behind the buffer are tried too. More
    /// splits take longer.
    std::array<std::size_t, 2> buffered_quarters = {2, 3};
};

inline constexpr SizingEffort effort;

} // namespace flmagen::sizing
