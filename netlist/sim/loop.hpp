// Simulates cells that feed each other, through registers or directly, event by event.
#pragma once

#include "netlist/sim/forecast.hpp"

#include <queue>

namespace flmagen {

/// At each time step, the transitions that are due happen first. The cells that they reach are then
/// evaluated in order, and an output with no delay changes at once, so zero delays cause no
/// glitches. A window that LoopForecast predicts correctly skips the event queue.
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
    std::vector<std::vector<Tick>> times_; ///< Each net's transitions in this window.
    /// For each member, a mask of the pins that toggled at this time and are yet to be processed.
    std::vector<std::uint32_t> toggled_;
    std::priority_queue<Event, std::vector<Event>, std::greater<>> queue_;
    /// The members that have such pins, in the order of evaluation.
    std::priority_queue<std::uint32_t, std::vector<std::uint32_t>, std::greater<>> reached_;
    std::size_t steps_left_ = 0;
    /// The pin to blame for an oscillation: the last one to change an output, among those that
    /// close a combinational loop and the registers' non-clock pins.
    std::optional<PinRef> feedback_;
};

} // namespace flmagen
