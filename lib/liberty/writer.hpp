// Writes cells as one plain Liberty file, for the tools.
#pragma once

#include "liberty/library.hpp"

namespace flmagen::liberty {

/// The text has no wire-load model, so that OpenSTA sees the same loads as the simulator. Reading
/// it back gives the same cells, bit for bit.
std::string write_library(const Library& library, const std::vector<const Cell*>& cells);

/// Liberty's words for `timing_type` and `timing_sense`.
const char* name_of_type(Arc::Type type);
const char* name_of_sense(Sense sense);

} // namespace flmagen::liberty
