// Turns switching activity into energy, and adds an estimate for the clock tree.
#pragma once

#include "netlist/sim/activity.hpp"

namespace flmagen {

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

/// Where the energy is spent. A net's switching energy is charged to its driver.
struct EnergyAccount {
    std::vector<Energy> instances;
    Energy input_nets;
    Energy clock_tree;           ///< The clock ports' nets, and all estimated buffers.
    std::vector<double> tree_fj; ///< The total of `clock_tree` for each clock.

    /// The switching energy as OpenSTA computes it: every toggle is a full swing, and every pin has
    /// its largest capacitance.
    double nominal_switching_fj = 0;

    [[nodiscard]] Energy sum() const;
};

/// An estimate of the buffers that would drive the clock pins. Without a placement, their cost is
/// proportional to the capacitance of those pins.
struct ClockTree {
    ClockTree(const liberty::Catalog& catalog, double wire_cap_ff);

    double fj_per_ff = 0; ///< The buffers' energy per clock transition, for each fF of load.
    double pw_per_ff = 0;
    /// Buffers estimated from a placement. On their nets they replace the cost per fF.
    std::map<NetId, AddedBuffers> placed;
};

/// No buffers are estimated for a clock net that the netlist's own buffers or inverters drive as a
/// tree.
EnergyAccount account(const CellTables& tables, const ClockTree& tree, const Activity& activity);

} // namespace flmagen
