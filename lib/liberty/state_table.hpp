// Reads a `statetable` that describes a latch.
#pragma once

#include "liberty/syntax.hpp"

namespace flmagen::liberty {

/// A latch's functions, as Liberty expressions of the table's inputs.
struct LatchFunctions {
    std::string enable;
    std::string data;
};

/// If the table has a second internal node, it must be the inverse of the first. Throws
/// std::domain_error for a table with edge-triggered rows or other nodes, or with no single pin
/// that acts as the latch's enable.
LatchFunctions latch_of(const Statement& statetable);

} // namespace flmagen::liberty
