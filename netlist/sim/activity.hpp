// What happened in a netlist over some time.
#pragma once

#include "netlist/sim/cell_tables.hpp"

namespace flmagen {

struct Activity {
    Activity() = default;
    explicit Activity(const Netlist& netlist);
    Activity& operator+=(const Activity& other);

    double duration_ps = 0;
    std::vector<std::uint64_t> toggles; ///< By net, as are the next.
    std::vector<double> high_ps;
    /// The toggles less what short pulses lack of the supply, in whole swings.
    std::vector<double> swings;
    std::vector<double> internal_fj; ///< By instance, as are the next.
    std::vector<double> clock_pin_fj;
    std::vector<double> leakage_fj;
};

/// Activity in the units that the simulators count in.
struct Tally {
    explicit Tally(const Netlist& netlist);
    /// Starts again from zero.
    Activity take(const CellTables& tables);

    /// As Activity has them.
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
    std::vector<Tick> missed_swing; ///< What the time between transitions lacked of a full swing's.
    Tick duration = 0;
};

} // namespace flmagen
