// A netlist's switching activity and cell energy over a span of time.
#pragma once

#include "netlist/sim/cell_tables.hpp"

namespace flmagen {

struct Activity {
    Activity() = default;
    explicit Activity(const Netlist& netlist);
    Activity& operator+=(const Activity& other);

    double duration_ps = 0;
    std::vector<std::uint64_t> toggles; ///< `toggles`, `high_ps` and `swings` are indexed by net.
    std::vector<double> high_ps;
    /// The toggles as a number of full rail-to-rail swings. A pulse too short to reach the rail
    /// counts for less.
    std::vector<double> swings;
    std::vector<double> internal_fj; ///< The three energies are indexed by instance.
    std::vector<double> clock_pin_fj;
    std::vector<double> leakage_fj;
};

/// Activity in the units that the simulators count in.
struct Tally {
    explicit Tally(const Netlist& netlist);
    /// Converts the counts to an Activity, and resets them to zero.
    Activity take(const CellTables& tables);

    /// A net's full swings, as in Activity::swings.
    [[nodiscard]] double swings(NetId net, const CellTables& tables) const;

    struct OfInstance {
        double internal_quanta = 0;
        double clock_quanta = 0;
        double leakage_pw_ticks = 0;

        [[nodiscard]] double leakage_fj() const {
            return leakage_pw_ticks / ticks_per_ps * fj_per_pw_ps;
        }
        [[nodiscard]] double energy_fj() const {
            return (internal_quanta + clock_quanta) / quanta_per_fj + leakage_fj();
        }
        void charge_input(const PricedOutcome& price) {
            internal_quanta += static_cast<double>(price.own);
            clock_quanta += static_cast<double>(price.clock);
        }
    };
    std::vector<OfInstance> instances;
    std::vector<std::uint64_t> toggles;
    std::vector<Tick> high;
    /// For each net, the total by which the gaps between its transitions fell short of the time
    /// that a full swing takes.
    std::vector<Tick> missed_swing;
    Tick duration = 0;
};

} // namespace flmagen
