// What happened in a netlist over some time, and the energy of it.
#pragma once

#include "netlist/sim/cell_tables.hpp"

namespace flmagen {

struct Activity {
    Activity() = default;
    explicit Activity(const Netlist& netlist);
    Activity& operator+=(const Activity& other);

    double duration_ps = 0;
    std::vector<std::uint64_t> toggles; ///< By net, as is the next.
    std::vector<double> high_ps;
    std::vector<double> internal_fj; ///< By instance, as are the next.
    std::vector<double> clock_pin_fj;
    std::vector<double> leakage_fj;
};

/// Activity in the units that the simulators count in.
struct Tally {
    explicit Tally(const Netlist& netlist);
    /// Starts again from zero.
    Activity take(const Netlist& netlist);

    struct OfInstance {
        double internal_quanta = 0;
        double clock_quanta = 0;
        double leakage_pw_ticks = 0;

        void charge_input(const PricedOutcome& price) {
            internal_quanta += static_cast<double>(price.own);
            clock_quanta += static_cast<double>(price.clock);
        }
    };
    std::vector<OfInstance> instances;
    std::vector<std::uint64_t> toggles;
    std::vector<Tick> high;
    Tick duration = 0;
};

struct Energy {
    double switching_fj = 0;
    double internal_fj = 0;
    double clock_fj = 0;
    double leakage_fj = 0;

    [[nodiscard]] double total_fj() const {
        return switching_fj + internal_fj + clock_fj + leakage_fj;
    }
    Energy& operator+=(const Energy& other);
};

/// A net's switching goes to its driver.
struct EnergyAccount {
    std::vector<Energy> instances;
    Energy input_nets;
    Energy clock_tree; ///< The clock port's net, and the estimated buffers of all clock nets.

    [[nodiscard]] Energy sum() const;
};

/// The buffers that would drive the clock pins, for each fF of pins.
struct ClockTree {
    /// Has no buffers if the netlist holds its own.
    ClockTree(const CellTables& tables, const liberty::Catalog& catalog, double wire_cap_ff);

    double fj_per_ff = 0; ///< For each transition.
    double pw_per_ff = 0;
};

EnergyAccount account(const CellTables& tables, const ClockTree& tree, const Activity& activity);

} // namespace flmagen
