// Gives meaning to one `cell` group.
#pragma once

#include "liberty/header.hpp"

namespace flmagen::liberty {

/// A cell that is wrong, or that flmagen cannot model, comes back marked, so that it only matters
/// where it is used.
Cell read_cell(const Statement& cell, const Header& header);

Cell faulty_cell(std::string_view name, const std::string& reason);

} // namespace flmagen::liberty
