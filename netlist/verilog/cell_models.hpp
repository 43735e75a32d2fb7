// Writes Verilog models of a library's cells.
#pragma once

#include "liberty/library.hpp"

namespace flmagen {

/// From the Liberty functions. With `delayed`, each output has the parameters RISE<n> and FALL<n>.
std::string write_cell_models(const std::vector<const liberty::Cell*>& cells, bool delayed = false);

} // namespace flmagen
