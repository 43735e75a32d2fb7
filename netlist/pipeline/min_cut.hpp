// Finds cuts that meet the clock with few registers, as minimum cuts of a flow network.
#pragma once

#include "netlist/pipeline/depth.hpp"

#include <functional>

namespace flmagen {

/// The cheapest cut that holds `least` and some of the `free` nodes. A cut pays for each wire that
/// it crosses, and for each free node that it holds; the latter may be negative.
Cut cheapest_cut(const Depth& depth, Cut least, const std::vector<NodeId>& free,
                 const std::function<double(WireId)>& wire_cost,
                 const std::function<double(NodeId)>& node_cost);

/// A cut between two others that weighs the registers' cost against the glitches that they stop.
/// `toggles` and `settled` are of the logic between the two, run as one stage, and `worth` scales
/// what a stopped glitch is taken to save.
Cut calmest_cut(const Depth& depth, const Technology& technology, const Cut& before,
                const Cut& after, double budget_ps, const std::vector<float>& toggles,
                const std::function<float(WireId)>& settled, double register_fj, double worth);

/// The cuts between `stages` stages, each within the budget, which must allow that many.
std::vector<Cut> narrowest_cuts(const Depth& depth, double budget_ps, int stages);

} // namespace flmagen
