// A library's cells with their own pins and buses, but without their tables.
#pragma once

#include "liberty/library.hpp"

namespace flmagen::liberty {

/// Enough for OpenSTA to link a design, to follow its clocks and to answer the queries of an SDC
/// file. It reads in a fraction of the time of the real library, whose units it has.
std::string write_outline(const Library& library);

} // namespace flmagen::liberty
