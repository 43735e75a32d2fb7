// Simulates one cell over a whole window, by merging its inputs' waves into its outputs'.
#pragma once

#include "netlist/sim/events.hpp"
#include "netlist/sim/state.hpp"

namespace flmagen {

/// Sorts the inputs' transitions, follows the cell's state through them, and then applies the pulse
/// rule of reference.cpp to each output. It is unpredictable whether an output toggles, so the
/// loops are branchless: each always writes its next item, and then moves the end of the list by 1,
/// 0 or -1.
class WaveMerger {
public:
    /// The waves of the cell's inputs must be complete.
    void run(SimulationState& state, std::uint32_t instance);

private:
    /// An input transition that toggles an output, unless the next cause comes soon enough to
    /// cancel it.
    struct Cause {
        Tick time;
        std::size_t outcome;
    };
    using Causes = std::array<std::span<const Cause>, liberty::max_outputs>;

    /// An `inputs` of 0 selects the general version, for any number of inputs.
    template <std::size_t inputs, std::size_t outputs, bool stores>
    Causes follow_inputs(SimulationState& state, std::uint32_t index);
    template <std::size_t output, bool instant>
    static void move_output(SimulationState& state, std::uint32_t index, NetId net,
                            std::span<const Cause> causes);

    EventSorter sorter_;
    std::array<std::vector<Cause>, liberty::max_outputs> causes_;
};

} // namespace flmagen
