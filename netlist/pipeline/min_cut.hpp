// Finds cuts that meet the clock with few registers, as minimum cuts of a flow network.
#pragma once

#include "netlist/pipeline/depth.hpp"

#include <functional>

namespace flmagen {

/// The cheapest cut that holds `least` and any of the `free` nodes. A cut pays `wire_cost` for each
/// wire that it crosses, and `node_cost`, which may be negative, for each free node that it holds.
Cut cheapest_cut(const Depth& depth, Cut least, const std::vector<NodeId>& free,
                 const std::function<double(WireId)>& wire_cost,
                 const std::function<double(NodeId)>& node_cost);

/// A cut between `before` and `after` that weighs the registers' cost against the energy of the
/// glitches that they stop. `toggles` (with glitches) and `settled` (without) describe the logic
/// between the two cuts, run as one stage. `worth` scales the saving assumed for a stopped glitch.
Cut calmest_cut(const Depth& depth, const Technology& technology, const Cut& before,
                const Cut& after, double budget_ps, const std::vector<float>& toggles,
                const std::function<float(WireId)>& settled, double register_fj, double worth);

/// Divides the graph into `stages` stages within the budget, choosing each cut in turn for the
/// fewest registers. The budget must allow that many stages.
std::vector<Cut> narrowest_cuts(const Depth& depth, double budget_ps, int stages);

} // namespace flmagen
