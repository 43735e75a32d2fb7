// Converts one parsed Liberty `cell` group into a Cell.
#pragma once

#include "liberty/header.hpp"

namespace flmagen::liberty {

/// A cell that is malformed, or that flmagen cannot model, is returned as Kind::unsupported. It
/// then causes an error only in a design that uses it.
Cell read_cell(const Statement& cell, const Header& header);

Cell faulty_cell(std::string_view name, const std::string& reason);

} // namespace flmagen::liberty
