// Simulation with gate delays, which counts toggles and energy as they happen.
#pragma once

#include "netlist/sim/loop.hpp"
#include "netlist/sim/merge.hpp"
#include "netlist/sim/rows.hpp"

namespace flmagen {

/// Works through a window of many cycles one cell at a time, which needs no event queue and keeps
/// one cell's table in the cache. Only a feedback loop that LoopForecast cannot predict needs
/// events.
class TimedSimulator {
public:
    TimedSimulator(const CellTables& tables, Delays delays, const StartLevels& start = {});

    /// Simulates up to `until`. `changes` has the transition times of each of simulated_bits: the
    /// clock, if there is one, the input bits, and the macros' recorded nets. An input's
    /// transitions are delayed by the flip-flop that is assumed to drive it. A macro's come no
    /// sooner than its own delay after its clock's edge, so a recording that already includes that
    /// delay keeps its times.
    void advance(Tick until, const std::vector<std::vector<Tick>>& changes);

    /// Simulates these rows, one per cycle, and appends the outputs at the end of each cycle. The
    /// simulator generates the clocks itself, and ignores the rows' values for them.
    void run_cycles(const Rows& inputs, std::size_t first, std::size_t count, Tick period,
                    Rows& outputs);

    /// Like `run_cycles`, but in a single window, so that `state` then holds all the waves. The
    /// outputs are not sampled.
    void run_window(const Rows& inputs, std::size_t first, std::size_t cycles, Tick period);
    SimulationState& state() { return state_; }

    [[nodiscard]] std::uint64_t work() const { return state_.work; }

    /// Returns the activity since the last call.
    Activity take_activity() { return state_.tally.take(state_.tables); }

    /// A net's transitions in the last window.
    [[nodiscard]] std::span<const Tick> wave(NetId net) const { return state_.waves[net]; }

    /// A net's level just before a time in the last window.
    [[nodiscard]] bool level_before(NetId net, Tick time) const {
        return state_.level_before(net, time);
    }

    /// The number of windows that were simulated without the event queue, summed over the loops.
    [[nodiscard]] std::size_t forecast_windows() const;

private:
    /// Applies a port's `changes` to its net, after the port's delay. For a macro, `causes` are its
    /// clock's edges, and the time since the last of them is taken off the delay.
    void drive(NetId net, std::vector<Tick>& due, const std::vector<Tick>& changes,
               std::span<const Tick> causes);
    /// Updates `edges_` for this window.
    void follow_clocks(const std::vector<std::vector<Tick>>& changes);
    /// Puts a clock input's next edges, up to `until`, in `changes_`.
    void tick(std::size_t port, const Clock& clock, Tick period, Tick until);
    void sample_outputs(std::size_t cycles, Tick period, Rows& outputs) const;

    SimulationState state_;
    WaveMerger merger_;
    std::vector<Loop> loops_;
    /// The instances in the order of simulation. Indices past the last instance stand for `loops_`.
    std::vector<std::uint32_t> steps_;
    std::vector<NetId> ports_; ///< The netlist's simulated_bits.
    std::vector<std::vector<Tick>> due_;
    std::vector<std::vector<Tick>> changes_;
    std::vector<std::uint8_t> applied_;
    std::vector<std::uint64_t> clock_edges_; ///< For each clock port, the number of edges so far.
    /// For each clock port, its last edges before this window and then its edges within it. They
    /// are kept only if there are macros.
    std::map<std::size_t, liberty::ByEdge<std::vector<Tick>>> edges_;
    std::size_t window_cycles_ = 8;
};

} // namespace flmagen
