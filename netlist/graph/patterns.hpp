// Values for a circuit's sources that tell its wires apart.
#pragma once

#include "netlist/graph/open_logic.hpp"

namespace flmagen {

/// So many random patterns, and then some that are steered to what those seldom reach, such as the
/// one address that a decoder answers to.
std::vector<Pattern> telling_patterns(const OpenLogic& logic, int random_patterns);

/// Whether the sinks are the same, one for one, on `agreement_samples` values.
bool agree_on_samples(const OpenLogic& one, const OpenLogic& other);
inline constexpr int agreement_samples = 16'384;

} // namespace flmagen
