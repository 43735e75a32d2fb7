// Breaks a feedback loop by predicting its flip-flops' outputs, so that each of its cells can be
// simulated over a whole window at once.
#pragma once

#include "netlist/sim/loop_cells.hpp"
#include "netlist/sim/merge.hpp"

namespace flmagen {

class LoopForecast {
public:
    LoopForecast(const CellTables& tables, const LoopCells& loop);

    /// Simulates the window, or else returns false and leaves the state as it was.
    bool run(const LoopCells& loop, SimulationState& state, WaveMerger& merger);
    /// The number of windows in which the prediction was right.
    [[nodiscard]] std::size_t hits() const { return hits_; }

private:
    /// The flip-flops that are clocked when a net from outside the loop goes to `level`.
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

    std::vector<Trigger> triggers_; ///< Empty if the loop is of a kind that cannot be predicted.
    /// The number of flip-flops, which are the loop's first members.
    std::uint32_t flip_flops_ = 0;
    std::size_t hits_ = 0;
    std::size_t pause_ = 0; ///< The number of windows to skip after the next wrong prediction.
    std::size_t pause_left_ = 0;

    // These are indexed by the cell's position in LoopCells::members.
    std::vector<const std::uint8_t*> functions_; ///< Each member's CellBehavior::outputs.
    std::vector<std::uint16_t> states_;
    std::vector<std::uint64_t> stale_; ///< One bit per member, set if it must be evaluated again.
    // These are indexed by the net's position in LoopCells::nets.
    std::vector<std::uint8_t> levels_;
    std::vector<const Tick*> outside_;      ///< The next transition of a net from outside the loop.
    std::vector<std::vector<Tick>> stored_; ///< The forecast for a flip-flop's output.
};

} // namespace flmagen
