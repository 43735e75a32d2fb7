// Buffers a mapped netlist, sizes its cells and orders their pins.
#pragma once

#include "netlist/mapped/timing.hpp"

namespace flmagen {

struct SizingRequest {
    std::vector<double> toggles; ///< Of each net, for each cycle.
    double area_weight = 0;      ///< In fJ for each um2.
    /// Without it, every cell keeps its place in the list, and every net its pins.
    bool rebuffer = true;
    /// Whether to stop early at a clock that the rounds which remain could not reach.
    bool gives_up = false;
};

/// Looks for the least energy that meets the environment's clock and the library's limits on slew
/// and load, or else for the least delay. No net loses its function, and none is renumbered.
Netlist size_and_buffer(Netlist netlist, const liberty::Catalog& catalog,
                        const Environment& environment, SizingRequest request);

} // namespace flmagen
