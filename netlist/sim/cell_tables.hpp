// A netlist's cells as flat lookup tables. For each state of a cell and each input that toggles,
// they give the next state, the outputs' delays and the energy.
#pragma once

#include "netlist/mapped/timing.hpp"

namespace flmagen {

/// Time in fs.
using Tick = std::uint64_t;
inline constexpr double ticks_per_ps = 1000;
Tick to_ticks(double time_ps);

/// A library cell as a state machine. The state is the inputs' bits, with the stored bit above
/// them. In a three-state cell that bit is the level of the output net, which holds while nothing
/// drives it.
struct CellBehavior {
    explicit CellBehavior(const liberty::Cell& cell);

    struct Move {
        std::uint16_t next_state;
        std::uint16_t outcome;
        std::array<std::int16_t, liberty::max_outputs>
            flips; ///< -1 for each output that toggles, else 0.
        double more_leakage_pw;
    };
    using EnergyTables = std::vector<std::pair<const liberty::Table*, float>>;
    /// The Liberty delay and energy tables that apply to a move. Moves that use the same tables
    /// share an outcome.
    struct Outcome {
        int pin = 0;
        int edge = 0;
        EnergyTables own;
        /// -1 for an output that does not toggle.
        std::array<int, liberty::max_outputs> output_edge{-1, -1};
        std::array<std::vector<const liberty::Table*>, liberty::max_outputs> delays;
        std::array<EnergyTables, liberty::max_outputs> energies;
        // NOLINTNEXTLINE(modernize-use-nullptr): it sees the 0 that the compiler compares with
        auto operator<=>(const Outcome&) const = default;
    };

    std::vector<Move> moves; ///< Indexed by state * inputs + pin.
    std::vector<Outcome> outcomes;
    std::vector<std::uint8_t> outputs; ///< For each state, the outputs' levels as bits.
    std::vector<float> leakage_pw;
    /// For each state of a three-state cell, the level that it drives, if it is enabled.
    std::vector<std::optional<bool>> driven;
    /// For each edge, an outcome in which the first output makes that edge.
    liberty::ByEdge<std::uint16_t> outcome_of_edge{};
};

/// Energy in units of 2^-30 fJ, so that sums are exact in any order.
using Quanta = std::int64_t;
inline constexpr double quanta_per_fj = 1 << 30;

/// An outcome's energy at one instance's loads and slews.
struct PricedOutcome {
    Quanta own = 0;   ///< Charged for a data input's transition.
    Quanta clock = 0; ///< Charged instead for a clock pin's transition.
    /// Added for each output that really toggles: its table's energy, less its share of `own`.
    std::array<Quanta, liberty::max_outputs> output{};
};

struct CellTables {
    using Behaviors = std::map<const liberty::Cell*, CellBehavior>;

    /// `known` has behaviours that were worked out before, which are reused.
    CellTables(const Netlist& netlist, const Environment& environment, Behaviors known = {});

    const Netlist& netlist;
    Connectivity wiring;
    std::vector<NetTiming> timing;
    Behaviors behaviors;
    /// `behavior` and `first_outcome` are indexed by instance.
    std::vector<const CellBehavior*> behavior;
    std::vector<std::uint32_t> first_outcome;
    /// `prices`, `delays` and `zero_delays` are indexed by first_outcome + outcome.
    std::vector<PricedOutcome> prices;
    using Delays = std::array<std::uint32_t, liberty::max_outputs>;
    std::vector<Delays> delays;
    /// The delays for zero-delay simulation. They only order events: a divided clock changes a tick
    /// after its source, and data changes `data_lag` ticks after the clock input.
    std::vector<Delays> zero_delays;
    /// The ticks from a clock input's edge to the data that it launches. Every divided clock has
    /// had its edge by then, so the clocks are balanced, as timing analysis assumes.
    std::uint32_t data_lag = 1;
    /// The clock inputs, keyed by their indices in simulated_bits.
    std::map<std::size_t, Clock> clock_inputs;
    /// How long a macro takes from its clock's edge to an output.
    struct MacroDelay {
        liberty::ByEdge<Tick> ticks{};
        std::optional<std::size_t> clock{}; ///< The macro's clock, as a key of `clock_inputs`.
        bool on_rising_edge = true;         ///< Which edge of that clock input launches the output.
    };
    std::map<NetId, MacroDelay> macro_delays; ///< Keyed by the output's hidden net.
    double slowdown;                          ///< A copy of Constraints::slowdown.
    /// For each net, the time that it takes from one rail to the other.
    std::vector<Tick> swing_ticks;
    /// The instances as strongly connected components, each after those that feed it.
    std::vector<std::vector<std::uint32_t>> groups;

    /// Whether the group has several instances, or one that reads its own output.
    [[nodiscard]] bool is_loop(const std::vector<std::uint32_t>& group) const;
    [[nodiscard]] Tick input_delay(NetId net, int edge) const;

    // These update the tables when the netlist is edited. `wiring` and `groups` are not updated.
    void make_room(std::size_t nets, std::size_t instances);
    /// Prices the instance's outcomes at these loads and slews, and appends them to the tables.
    void price(std::uint32_t index, const std::vector<NetTiming>& nets);
    void drop_outcomes_after(std::size_t count);

private:
    /// For each net, the ticks by which it follows a clock input's edge; `data_lag` for a data net.
    std::vector<std::uint32_t> lags_;
};

} // namespace flmagen
