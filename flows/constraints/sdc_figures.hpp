// Extracts the values that simulation and sizing need from an SDC file's commands.
#pragma once

#include "netlist/mapped/constraints.hpp"

namespace flmagen {

/// Fills the ports' timing and the clocks' slew from `constraints.commands`. The clocks' times are
/// in ps.
void take_figures(Constraints& constraints, const Netlist& design, const liberty::Library& library);

/// Fills `implied_cycles` from each register's clock, and from the exceptions on all of its paths.
/// The design's clocks have been marked, and the clocks' times are in cycles.
void take_implied_cycles(Constraints& constraints, const Netlist& design);

} // namespace flmagen
