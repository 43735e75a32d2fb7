// Gives meaning to one `cell` group.
#pragma once

#include "liberty/quantities.hpp"

namespace flmagen::liberty {

/// A cell that flmagen cannot model comes back marked, so that it only matters where it is used.
Cell read_cell(const Statement& cell, const Statement& library, const Quantities& quantities);

} // namespace flmagen::liberty
