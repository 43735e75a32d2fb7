// The logic between a graph's registers, as a circuit with no state.
#pragma once

#include "base/random.hpp"
#include "netlist/graph.hpp"

namespace flmagen {

/// 64 values for each wire, one in each bit.
using WireLanes = std::vector<std::uint64_t>;

inline std::uint64_t all_if(bool set) { return -std::uint64_t{set}; }
inline std::uint64_t lanes_of(const WireLanes& values, Signal signal) {
    return values[signal.wire()] ^ all_if(signal.inverted());
}

/// Sets every logic node's wires from those of the inputs and the registers.
void settle(const Graph& graph, WireLanes& values);

struct OpenLogic {
    OpenLogic(const Graph& graph, const Word& registers);

    /// With random values at the sources.
    [[nodiscard]] WireLanes sample(Random& random) const;

    const Graph& graph;
    Word sources; ///< The inputs, and then the registers.
    Word sinks;   ///< The outputs, and then each register's next value and its enable.
};

/// Whether the sinks are the same, one for one, on some thousands of random values.
bool agree_on_samples(const OpenLogic& one, const OpenLogic& other);

} // namespace flmagen
