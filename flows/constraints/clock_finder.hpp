// Finds the clocks that no flag and no SDC file names.
#pragma once

#include "flows/constraints/options.hpp"
#include "netlist/mapped/netlist.hpp"

namespace flmagen {

/// The places of the named clocks in stimulus_bits, and after them those of the inputs and macros'
/// outputs that other registers need. `design` has no clock yet.
std::vector<std::size_t> with_found_clocks(std::vector<std::size_t> places, const Netlist& design,
                                           const ClockOptions& options);

} // namespace flmagen
