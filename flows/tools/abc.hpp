// Proofs of equivalence with ABC.
#pragma once

#include "netlist/graph/open_logic.hpp"

namespace flmagen {

/// Proves the two circuits equivalent. Returns false if the time ran out, and throws RunError if
/// they differ.
bool prove_equal(const OpenLogic& source, const OpenLogic& mapped, double limit_s);

/// An equivalence check for two circuits that have most of their nets in common. With `hurried` it
/// gives up after a fixed number of SAT conflicts, so that it decides the same cases on any
/// machine.
Verdict compare_similar(const OpenLogic& one, const OpenLogic& other, double limit_s, bool hurried);

} // namespace flmagen
