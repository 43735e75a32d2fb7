// Simulates cells that feed each other, through registers or directly, event by event.
#pragma once

#include "netlist/sim/forecast.hpp"

#include <queue>

namespace flmagen {

/// At each time the transitions that are due happen first. The cells that they reach then take them
/// in order, and an output with no delay moves at once, so zero delays give no glitch. A window
/// that LoopForecast gets right needs no events.
class Loop {
public:
    Loop(const CellTables& tables, const std::vector<std::uint32_t>& instances);

    /// The waves of the nets that enter the loop must be complete. Throws Oscillation.
    void run(SimulationState& state, WaveMerger& merger);
    [[nodiscard]] std::size_t forecast_windows() const { return forecast_.hits(); }

private:
    using Net = LoopCells::Net;
    using Member = LoopCells::Member;
    using Event = std::pair<Tick, std::uint32_t>;

    void run_events(SimulationState& state);
    void schedule(const SimulationState& state, Tick time, std::uint32_t net);
    void commit(SimulationState& state, std::uint32_t place, Tick time);
    void take_pins(SimulationState& state, std::uint32_t place, Tick time);
    void toggle(SimulationState& state, const Member& member, int pin, Tick time);
    void move_output(SimulationState& state, std::uint32_t place, std::uint32_t outcome,
                     std::uint32_t output, Tick time);
    void share_bus(SimulationState& state, const Member& member, Tick time);

    LoopCells cells_;
    LoopForecast forecast_;
    std::vector<const Tick*> outside_;     ///< The next transition of each net that enters.
    std::vector<std::vector<Tick>> times_; ///< By net: its transitions in this window.
    /// By member: the pins whose transitions at this time it has yet to take.
    std::vector<std::uint32_t> toggled_;
    std::priority_queue<Event, std::vector<Event>, std::greater<>> queue_;
    /// Members.
    std::priority_queue<std::uint32_t, std::vector<std::uint32_t>, std::greater<>> reached_;
    std::size_t steps_left_ = 0;
    /// The last pin to move that closes a loop of gates, or that moved a register without a clock.
    std::optional<PinRef> feedback_;
};

} // namespace flmagen
