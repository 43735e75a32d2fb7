// Simulation with gate delays, which counts toggles and energy as they happen.
#pragma once

#include "netlist/sim/loop.hpp"
#include "netlist/sim/merge.hpp"
#include "netlist/sim/rows.hpp"

namespace flmagen {

/// Works through a window of many cycles one cell at a time, which needs no queue and keeps one
/// cell's table in the cache. Only a loop through registers that cannot be foreseen needs events.
class TimedSimulator {
public:
    TimedSimulator(const CellTables& tables, Delays delays, const StartLevels& start = {});

    /// Runs up to a time. `changes` has the times of the transitions of the clock, if there is
    /// one, then of each input bit, and of the macros' recorded nets. An input's come late by the
    /// delay of its flip-flop. A macro's come no sooner than its own delay after its clock's edge,
    /// so a recording that has that delay keeps its times.
    void advance(Tick until, const std::vector<std::vector<Tick>>& changes);

    /// Runs these rows, one a cycle, and appends the outputs at the end of each. The clocks run by
    /// themselves, whatever the rows hold for them.
    void run_cycles(const Rows& inputs, std::size_t first, std::size_t count, Tick period,
                    Rows& outputs);

    /// The same in one window, whose waves are then all in `state`, and without the outputs.
    void run_window(const Rows& inputs, std::size_t first, std::size_t cycles, Tick period);
    SimulationState& state() { return state_; }

    [[nodiscard]] std::uint64_t work() const { return state_.work; }

    /// All since the last call.
    Activity take_activity() { return state_.tally.take(state_.tables); }

    /// A net's transitions in the last window.
    [[nodiscard]] std::span<const Tick> wave(NetId net) const { return state_.waves[net]; }

    /// A net's level just before a time in the last window.
    [[nodiscard]] bool level_before(NetId net, Tick time) const {
        return state_.level_before(net, time);
    }

    /// How often a loop has gone through a window without its event queue.
    [[nodiscard]] std::size_t forecast_windows() const;

private:
    /// The part of a delay that has passed since the last of the `causes` is not added again.
    void drive(NetId net, std::vector<Tick>& due, const std::vector<Tick>& changes,
               std::span<const Tick> causes);
    /// Moves `edges_` on to this window.
    void follow_clocks(const std::vector<std::vector<Tick>>& changes);
    /// Lists a clock input's further edges before a time.
    void tick(std::size_t port, const Clock& clock, Tick period, Tick until);
    void sample_outputs(std::size_t cycles, Tick period, Rows& outputs) const;

    SimulationState state_;
    WaveMerger merger_;
    std::vector<Loop> loops_;
    /// Cells in the order to run them; the numbers past the last cell's stand for the loops.
    std::vector<std::uint32_t> steps_;
    std::vector<NetId> ports_; ///< The netlist's simulated_bits.
    std::vector<std::vector<Tick>> due_;
    std::vector<std::vector<Tick>> changes_;
    std::vector<std::uint8_t> applied_;
    std::vector<std::uint64_t> clock_edges_; ///< By port: how many it has had.
    /// With macros, by clock port: its edges in this window, after the last one before.
    std::map<std::size_t, liberty::ByEdge<std::vector<Tick>>> edges_;
    std::size_t window_cycles_ = 8;
};

} // namespace flmagen
