// Proofs of equivalence with ABC.
#pragma once

#include "netlist/graph/open_logic.hpp"

namespace flmagen {

/// False if the time ran out; throws RunError if the two differ.
bool prove_equal(const OpenLogic& source, const OpenLogic& mapped, double limit_s);

/// For two circuits that have most of their nets in common. With `hurried` it gives up after a
/// fixed number of conflicts, so that it decides the same cases on any machine.
Verdict compare_similar(const OpenLogic& one, const OpenLogic& other, double limit_s, bool hurried);

} // namespace flmagen
