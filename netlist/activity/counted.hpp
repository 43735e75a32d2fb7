// Estimates the cells' activity from toggle counts alone.
#pragma once

#include "netlist/activity/saif.hpp"

namespace flmagen {

/// Toggle counts do not say which input switched an output, or in what state. So internal energy
/// and leakage are weighted by the states' probabilities, as if a cell's inputs were independent.
Activity activity_from_counts(const CellTables& tables, const Saif& saif,
                              const NetSources& sources);

} // namespace flmagen
