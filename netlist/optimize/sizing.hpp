// Buffers a mapped netlist, sizes its cells and orders their pins.
#pragma once

#include "netlist/mapped/timing.hpp"

namespace flmagen {

struct SizingRequest {
    std::vector<double> toggles; ///< Each net's toggles per cycle.
    double area_weight = 0;      ///< The price of area, in fJ per um2.
    /// Whether buffers may be added and removed. If not, every cell keeps its index and stays on
    /// the same nets.
    bool rebuffer = true;
    /// Whether to stop early if the remaining rounds are unlikely to meet the clock.
    bool gives_up = false;
};

/// Looks for the least energy that meets the environment's clock and the library's limits on slew
/// and load, or else for the least delay. No net loses its function, and none is renumbered.
Netlist size_and_buffer(Netlist netlist, const liberty::Catalog& catalog,
                        const Environment& environment, SizingRequest request);

} // namespace flmagen
