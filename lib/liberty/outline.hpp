// A library's cells with their own pins and buses, but without their tables.
#pragma once

#include "liberty/library.hpp"

namespace flmagen::liberty {

/// Writes just enough Liberty for OpenSTA to link a design, trace its clocks and answer the queries
/// of an SDC file. The text has the real library's units, and loads in a fraction of the time.
std::string write_outline(const Library& library);

} // namespace flmagen::liberty
