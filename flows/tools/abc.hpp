// Proofs of equivalence with ABC.
#pragma once

#include "netlist/graph/open_logic.hpp"

namespace flmagen {

/// False if the time ran out; throws RunError if the two differ.
bool prove_equal(const OpenLogic& source, const OpenLogic& mapped, double limit_s);

} // namespace flmagen
