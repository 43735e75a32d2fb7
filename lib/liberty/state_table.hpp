// Reads a `statetable` that describes a latch.
#pragma once

#include "liberty/syntax.hpp"

namespace flmagen::liberty {

/// In Liberty's syntax, over the table's inputs.
struct LatchFunctions {
    std::string enable;
    std::string data;
};

/// A second node must be the inverse of the first. Throws std::domain_error for a table with edges
/// or other nodes, or with no pin that alone decides whether the node keeps its value.
LatchFunctions latch_of(const Statement& statetable);

} // namespace flmagen::liberty
