// Reads some of a cell's pins, or all of them, as a cell that is small enough to simulate.
#pragma once

#include "liberty/part.hpp"

namespace flmagen::liberty {

/// Throws std::domain_error, with the reason, for valid Liberty that flmagen cannot model.
Cell read_part(CellSource& source, const PartPlan& plan);

} // namespace flmagen::liberty
