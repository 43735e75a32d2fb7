// exp and log by the table method.
#pragma once

#include "flma/table.hpp"
#include "gen/blocks/choices.hpp"

namespace flmagen {

struct TableResult {
    /// The clamped result, flma::TableFunction::held, whose low bits are the unit's result. For a
    /// float's exp, which may round up to 2, it is the unclamped flma::TableFunction::unheld.
    Word held;
    Signal doubled;
};

TableResult table_function(Builder& b, Choices& choices, const flma::Tables& tables, const Word& x);

} // namespace flmagen
