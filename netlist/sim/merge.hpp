// Simulates one cell over a whole window, by merging its inputs' waves into its outputs'.
#pragma once

#include "netlist/sim/state.hpp"

namespace flmagen {

class WaveMerger {
public:
    /// The waves of the cell's inputs must be complete.
    void run(SimulationState& state, std::uint32_t instance);

private:
    template <std::size_t inputs, std::size_t outputs>
    void merge(SimulationState& state, std::uint32_t index);

    std::vector<Tick> second_output_;
};

} // namespace flmagen
