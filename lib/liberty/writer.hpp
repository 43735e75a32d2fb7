// Writes cells as one plain Liberty file, for the tools.
#pragma once

#include "liberty/library.hpp"

namespace flmagen::liberty {

/// It has no wire-load model, so that OpenSTA sees the loads that the simulator does. Reading it
/// back gives the same cells, bit for bit.
std::string write_library(const Library& library, const std::vector<const Cell*>& cells);

} // namespace flmagen::liberty
