// Opens a loop at its flip-flops, so that its cells can be simulated a window at a time.
#pragma once

#include "netlist/sim/loop_cells.hpp"
#include "netlist/sim/merge.hpp"

namespace flmagen {

class LoopForecast {
public:
    LoopForecast(const CellTables& tables, const LoopCells& loop);

    /// Simulates the window, or else returns false and leaves the state as it was.
    bool run(const LoopCells& loop, SimulationState& state, WaveMerger& merger);
    /// The windows that it has simulated.
    [[nodiscard]] std::size_t hits() const { return hits_; }

private:
    /// The flip-flops that take their data when a net from outside goes to one level.
    struct Trigger {
        std::uint32_t net;
        bool level;
        std::vector<PinRef> clock_pins;
    };

    void start(const LoopCells& loop, const SimulationState& state);
    void flip(const LoopCells& loop, std::uint32_t net);
    void settle_before(const LoopCells& loop, Tick time);
    void clock(const LoopCells& loop, const SimulationState& state, PinRef pin, Tick time);
    void foresee(const LoopCells& loop, const SimulationState& state);
    bool confirm(const LoopCells& loop, SimulationState& state, WaveMerger& merger) const;

    std::vector<Trigger> triggers_; ///< None if the loop is of a kind that has no forecast.
    std::uint32_t flip_flops_ = 0;  ///< They are the loop's first members.
    std::size_t hits_ = 0;
    std::size_t pause_ = 0; ///< The windows to sit out after a miss.
    std::size_t pause_left_ = 0;

    // By member.
    std::vector<const std::uint8_t*> functions_; ///< Its CellBehavior::outputs.
    std::vector<std::uint16_t> states_;
    std::vector<std::uint64_t> stale_; ///< A bit for each whose inputs have changed.
    // By net.
    std::vector<std::uint8_t> levels_;
    std::vector<const Tick*> outside_;      ///< The next transition of one that enters.
    std::vector<std::vector<Tick>> stored_; ///< The forecast for a flip-flop's output.
};

} // namespace flmagen
