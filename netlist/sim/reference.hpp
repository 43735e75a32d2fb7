// A plain, slow simulator that defines the pulse rule: how short pulses narrow or are filtered out.
// The other simulators must give the same transitions.
#pragma once

#include "netlist/sim/cell_tables.hpp"

namespace flmagen {

/// Every net's transitions before `until`, with the library's delays. `changes` are as for
/// TimedSimulator::advance.
std::vector<std::vector<Tick>> simulate_plainly(const CellTables& tables,
                                                const std::vector<std::vector<Tick>>& changes,
                                                Tick until);

} // namespace flmagen
