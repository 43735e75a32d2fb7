// Fills the table method's ROMs, and bounds their error.
#pragma once

#include "flma/table.hpp"

namespace flma {

/// Fills the tables for a legal shape, before tuning. Each entry compensates for the midpoint of
/// the range of its partial products' truncation error.
Tables fill_tables(const TableShape& shape);

/// Sets the widths of the intermediate values, from the current entries.
void size_values(Tables& tables);

/// e^x or 2^x, or the logarithm of 1 + x.
Real true_value(const TableShape& shape, const Real& x);

} // namespace flma
