// Slows the clocks of a netlist that misses them, until it does not.
#pragma once

#include "flows/implement/implement.hpp"

namespace flmagen {

/// Signs the netlist off at the fastest main clock that is met, to within a percent. It is left as
/// it was if no clock is.
void slow_to_fastest_met(Implementation& built, const Preamble& preamble, const Bench& bench);

} // namespace flmagen
