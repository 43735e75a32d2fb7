// Test patterns that tell a circuit's wires apart in simulation.
#pragma once

#include "netlist/graph/open_logic.hpp"

#include <optional>

namespace flmagen {

/// Returns `random_patterns` random patterns, followed by directed ("steered") ones. Those aim at
/// values that random inputs seldom reach, such as the one address that a decoder answers to.
std::vector<Pattern> telling_patterns(const OpenLogic& logic, int random_patterns,
                                      std::uint64_t seed = 1);

/// Simulates both circuits on `agreement_samples` vectors, and returns the first sink that differs.
std::optional<std::size_t> differing_sink(const OpenLogic& one, const OpenLogic& other);
inline constexpr int agreement_samples = 16'384;

} // namespace flmagen
