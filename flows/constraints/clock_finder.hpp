// Finds the clocks that no flag and no SDC file names.
#pragma once

#include "flows/constraints/options.hpp"
#include "netlist/mapped/netlist.hpp"

namespace flmagen {

/// Returns `places`, the named clocks' indices in stimulus_bits, followed by the indices of the
/// inputs and macro outputs that the remaining registers need as clocks. No clock of `design` has
/// been marked yet.
std::vector<std::size_t> with_found_clocks(std::vector<std::size_t> places, const Netlist& design,
                                           const ClockOptions& options);

} // namespace flmagen
