// Writes Verilog models of a library's cells.
#pragma once

#include "liberty/library.hpp"

namespace flmagen {

/// The models are made from the cells' Liberty functions. With `delayed`, output n has the delay
/// parameters RISE<n> and FALL<n>.
std::string write_cell_models(const std::vector<const liberty::Cell*>& cells, bool delayed = false);

} // namespace flmagen
