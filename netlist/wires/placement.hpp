// The positions of placed cells, and the wire lengths that are estimated from them.
#pragma once

#include "netlist/mapped/netlist.hpp"

namespace flmagen {

/// The share of the rows that cells fill. The rest is what a router and a clock tree need.
inline constexpr double utilization = 0.7;

struct Spot {
    double x_um = 0;
    double y_um = 0;
};

/// Liberty has no shapes, so every pin is at its cell's centre.
struct Placement {
    double row_height_um = 0;
    std::vector<Spot> cells; ///< The centre of each instance.
    /// Each port's net, and its position on the boundary.
    std::vector<std::pair<NetId, Spot>> ports;
};

/// For each instance, whether it is placed outside the standard-cell rows, with its pins on their
/// boundary, as a macro or a pad cell is.
std::vector<bool> cells_beside_rows(const Netlist& netlist);

/// Estimates the length of the rectilinear Steiner minimum tree through the spots.
double tree_length_um(const std::vector<Spot>& spots);

/// The estimated wire length of each net.
std::vector<double> wire_lengths_um(const Netlist& netlist, const Placement& placement);

} // namespace flmagen
