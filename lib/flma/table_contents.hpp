// Fills the table method's ROMs, and bounds their error.
#pragma once

#include "flma/table.hpp"

namespace flma {

/// The tables before tuning, for a legal shape. Each entry cancels the middle of the error that
/// its rows can make.
Tables fill_tables(const TableShape& shape);

/// Sets the widths of the values on the way, from the entries as they stand.
void size_values(Tables& tables);

/// e^x or 2^x, or the logarithm of 1 + x.
Real true_value(const TableShape& shape, const Real& x);

} // namespace flma
