// Values for a circuit's sources that tell its wires apart.
#pragma once

#include "netlist/graph/open_logic.hpp"

#include <optional>

namespace flmagen {

/// So many random patterns, and then some that are steered to what those seldom reach, such as the
/// one address that a decoder answers to.
std::vector<Pattern> telling_patterns(const OpenLogic& logic, int random_patterns,
                                      std::uint64_t seed = 1);

/// The first sink that is not the same in both, on `agreement_samples` values.
std::optional<std::size_t> differing_sink(const OpenLogic& one, const OpenLogic& other);
inline constexpr int agreement_samples = 16'384;

} // namespace flmagen
