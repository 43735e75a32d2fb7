// A netlist's cells as flat tables: for each state and toggling pin, what follows, when, and at
// what energy.
#pragma once

#include "netlist/mapped/timing.hpp"

namespace flmagen {

/// Time in fs.
using Tick = std::uint64_t;
inline constexpr double ticks_per_ps = 1000;
Tick to_ticks(double time_ps);

/// A cell's state is its inputs' bits, with the stored bit above them. A three-state cell has there
/// the level of its net, which stays while nothing drives it.
struct CellBehavior {
    explicit CellBehavior(const liberty::Cell& cell);

    struct Move {
        std::uint16_t next_state;
        std::uint16_t outcome;
        std::array<std::int16_t, liberty::max_outputs>
            flips; ///< -1 for each output that does, else 0.
        double more_leakage_pw;
    };
    using EnergyTables = std::vector<std::pair<const liberty::Table*, float>>;
    /// Moves that use the same tables share an outcome.
    struct Outcome {
        int pin = 0;
        int edge = 0;
        EnergyTables own;
        std::array<int, liberty::max_outputs> output_edge{-1, -1}; ///< -1 if it stays.
        std::array<std::vector<const liberty::Table*>, liberty::max_outputs> delays;
        std::array<EnergyTables, liberty::max_outputs> energies;
        // NOLINTNEXTLINE(modernize-use-nullptr): it sees the 0 that the compiler compares with
        auto operator<=>(const Outcome&) const = default;
    };

    std::vector<Move> moves; ///< At state * inputs + pin.
    std::vector<Outcome> outcomes;
    std::vector<std::uint8_t> outputs; ///< Their bits, in each state.
    std::vector<float> leakage_pw;
    /// Of a three-state cell, in each state: the level that it drives, if it is on.
    std::vector<std::optional<bool>> driven;
    liberty::ByEdge<std::uint16_t> outcome_of_edge{}; ///< One that moves the first output so.
};

/// Energy in units of 2^-30 fJ, so that sums are exact in any order.
using Quanta = std::int64_t;
inline constexpr double quanta_per_fj = 1 << 30;

/// An outcome at one instance's loads and slews.
struct PricedOutcome {
    Quanta own = 0;   ///< Charged for a data input's transition.
    Quanta clock = 0; ///< Or for a clock pin's.
    /// Added for each output that does move: its table's energy, less the input's own.
    std::array<Quanta, liberty::max_outputs> output{};
};

struct CellTables {
    using Behaviors = std::map<const liberty::Cell*, CellBehavior>;

    /// The behaviours that are `known` are not worked out again.
    CellTables(const Netlist& netlist, const Environment& environment, Behaviors known = {});

    const Netlist& netlist;
    Connectivity wiring;
    std::vector<NetTiming> timing;
    Behaviors behaviors;
    std::vector<const CellBehavior*> behavior; ///< By instance, as is the next.
    std::vector<std::uint32_t> first_outcome;
    std::vector<PricedOutcome> prices; ///< At first_outcome + outcome, as are the next.
    using Delays = std::array<std::uint32_t, liberty::max_outputs>;
    std::vector<Delays> delays;
    /// All zero, but that a divided clock comes a tick after its source, and data at `data_lag`.
    std::vector<Delays> zero_delays;
    /// The ticks from a clock input's edge to the data that it launches, by when every divided
    /// clock has had its edge. So the clocks are balanced, as in the timing.
    std::uint32_t data_lag = 1;
    /// The clock inputs, by their places in simulated_bits.
    std::map<std::size_t, Clock> clock_inputs;
    /// How long a macro takes from its clock's edge to an output.
    struct MacroDelay {
        liberty::ByEdge<Tick> ticks{};
        std::optional<std::size_t> clock{}; ///< Its place among those inputs.
        bool on_rising_edge = true;         ///< Of that input.
    };
    std::map<NetId, MacroDelay> macro_delays; ///< By the output's hidden net.
    double slowdown;                          ///< That of the constraints.
    /// By net: how long it takes from one rail to the other.
    std::vector<Tick> swing_ticks;
    /// Instances in groups, each after those that feed it.
    std::vector<std::vector<std::uint32_t>> groups;

    /// Whether the group has several instances, or one that reads its own output.
    [[nodiscard]] bool is_loop(const std::vector<std::uint32_t>& group) const;
    [[nodiscard]] Tick input_delay(NetId net, int edge) const;

    // For a netlist that is edited. `wiring` and `groups` do not follow it.
    void make_room(std::size_t nets, std::size_t instances);
    /// Gives the instance new outcomes, after all others, at these loads and slews.
    void price(std::uint32_t index, const std::vector<NetTiming>& nets);
    void drop_outcomes_after(std::size_t count);

private:
    std::vector<std::uint32_t> lags_; ///< By net: as `data_lag`, for the clock that it carries.
};

} // namespace flmagen
