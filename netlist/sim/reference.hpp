// The rule for pulses, stated once, in a simulator that is plain and slow. The others must equal
// it.
#pragma once

#include "netlist/sim/cell_tables.hpp"

namespace flmagen {

/// Every net's transitions before `until`, with the library's delays. `changes` are as for
/// TimedSimulator::advance.
std::vector<std::vector<Tick>> simulate_plainly(const CellTables& tables,
                                                const std::vector<std::vector<Tick>>& changes,
                                                Tick until);

} // namespace flmagen
