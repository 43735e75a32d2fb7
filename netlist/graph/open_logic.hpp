// The logic between a graph's registers, as a circuit with no state.
#pragma once

#include "netlist/graph/graph.hpp"

namespace flmagen {

/// Each wire's values in 64 parallel simulations. Each bit position, or lane, is one simulation.
using WireLanes = std::vector<std::uint64_t>;

inline std::uint64_t all_if(bool set) { return -std::uint64_t{set}; }
inline std::uint64_t lanes_of(const WireLanes& values, Signal signal) {
    return values[signal.wire()] ^ all_if(signal.inverted());
}

/// Computes every logic node's outputs from the values of the inputs and the registers.
void settle(const Graph& graph, WireLanes& values);

/// 64 test vectors: one word for each source of an OpenLogic, with one vector in each lane.
using Pattern = std::vector<std::uint64_t>;

/// The result of an equivalence proof between two circuits.
enum class Verdict { equal, different, undecided };

struct OpenLogic {
    OpenLogic(const Graph& graph, const Word& registers);

    [[nodiscard]] WireLanes values_for(const Pattern& pattern) const;

    const Graph& graph;
    Word sources; ///< The inputs, and then the registers.
    Word sinks;   ///< The outputs, and then each register's next value and its enable.
};

} // namespace flmagen
