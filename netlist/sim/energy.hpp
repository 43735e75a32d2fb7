// The energy of some activity, with an estimate of the clock tree's.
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

/// A net's switching goes to its driver.
struct EnergyAccount {
    std::vector<Energy> instances;
    Energy input_nets;
    Energy clock_tree;           ///< The clock ports' nets, and all estimated buffers.
    std::vector<double> tree_fj; ///< Its total for each of the clocks.

    /// The switching as OpenSTA has it: every toggle a full swing, and every pin at its heaviest.
    double nominal_switching_fj = 0;

    [[nodiscard]] Energy sum() const;
};

/// The buffers that would drive the clock pins. Without a placement, they are priced for each fF of
/// pins.
struct ClockTree {
    ClockTree(const liberty::Catalog& catalog, double wire_cap_ff);

    double fj_per_ff = 0; ///< For each transition.
    double pw_per_ff = 0;
    std::map<NetId, AddedBuffers> placed; ///< These replace that price on their nets.
};

/// A clock net in a tree of the netlist's own buffers or inverters gets no estimated ones.
EnergyAccount account(const CellTables& tables, const ClockTree& tree, const Activity& activity);

} // namespace flmagen
