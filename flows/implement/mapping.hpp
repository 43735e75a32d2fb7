// Sizes each of a design's mappings and picks one, for generated units and users' RTL alike.
#pragma once

#include "netlist/mapped/timing.hpp"
#include "netlist/sim/rows.hpp"

namespace flmagen {

/// By flmagen's own timing, which OpenSTA then signs off.
double own_slack_ps(const Netlist& netlist, const Environment& environment);

struct MappingRequest {
    const liberty::Catalog& catalog;
    const Environment& environment;
    const Trace& trace; ///< Weighs the nets.
    double area_weight; ///< In fJ for each um2.
};

struct BestMapping {
    std::size_t index;
    double slack_ps;
};

/// Buffers and sizes the netlists in place. Of those that meet the clock the best costs least in
/// energy and weighted area; if none does, it misses by least.
BestMapping size_and_choose(std::vector<Netlist>& netlists, const MappingRequest& request,
                            int jobs);

} // namespace flmagen
