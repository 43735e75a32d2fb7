// The clock tree that a layout will have, estimated from where the registers and clock gates stand.
#pragma once

#include "netlist/mapped/timing.hpp"
#include "netlist/wires/placement.hpp"

namespace flmagen {

/// The shape of the tree that OpenROAD builds on each clock net. The files for open flows ask for
/// the same shape.
inline constexpr struct TreeShape {
    std::size_t leaf_sinks = 15;       ///< The sinks are halved until a leaf has fewer than this.
    std::size_t clustered_sinks = 200; ///< From this many on, they are first gathered in clusters,
    std::size_t cluster_sinks = 30;    ///< which each hold at most this many.
} tree_shape;

/// The buffer that spends least of those that drive a leaf about as sharply as the ideal clock. It
/// is null if the library has no buffer.
const liberty::Cell* clock_buffer(const liberty::Catalog& catalog);

/// What the tree's buffers spend in a cycle, for those who plan before there is a placement.
struct TreePrices {
    double sink_fj = 0;   ///< For each register or clock gate.
    double branch_fj = 0; ///< The least for the branch behind a clock gate, while that is open.
};
TreePrices tree_prices(const liberty::Catalog& catalog, double wire_ff_per_pin);

/// When a flow is told that the inputs change, and how early it must have the outputs. Both count
/// from the clock's edge at its port.
double port_delay_ps(const Environment& environment);

/// The environment's wires, which are those of the placement, with the tree's wires and buffers and
/// with the hold buffers. A netlist that has a tree of its own gets none.
Wires with_clock_tree(const Netlist& netlist, const Placement& placement,
                      const Environment& environment, const liberty::Catalog& catalog);

} // namespace flmagen
