// Where cells stand, and how long that makes the wires between them.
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
    std::vector<Spot> cells;                   ///< By instance.
    std::vector<std::pair<NetId, Spot>> ports; ///< On the edge.
};

/// For each instance, whether it stands beside the rows, with its pins on their edge, as a macro or
/// a pad cell does.
std::vector<bool> cells_beside_rows(const Netlist& netlist);

/// An estimate of the shortest tree of horizontal and vertical wires through the spots.
double tree_length_um(const std::vector<Spot>& spots);

/// By net.
std::vector<double> wire_lengths_um(const Netlist& netlist, const Placement& placement);

} // namespace flmagen
