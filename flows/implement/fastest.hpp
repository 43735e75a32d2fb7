// Lowers the clock frequencies of a netlist that misses timing, until it meets timing.
#pragma once

#include "flows/implement/implement.hpp"

namespace flmagen {

/// Signs the netlist off at the highest frequency of the main clock that meets timing, to within a
/// percent. If no frequency does, the original clock is kept.
void slow_to_fastest_met(Implementation& built, const Preamble& preamble, const Bench& bench);

} // namespace flmagen
