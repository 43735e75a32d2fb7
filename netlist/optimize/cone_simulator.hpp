// Keeps every net's transitions and energy over one trace, and simulates only an edit's cone again.
#pragma once

#include "netlist/optimize/timer.hpp"
#include "netlist/sim/timed.hpp"

namespace flmagen::optimize {

/// It runs the cells through the TimedSimulator's own merger, so its transitions are the same. The
/// energy leaves out the clock nets, which no edit touches.
class ConeSimulator {
public:
    static constexpr int whole_cone = INT32_MAX;

    /// Simulates so many of the rows. A wave whose transitions all move by at most `tolerance`
    /// keeps its times, which spares the cells behind it. The editor and the timer must be settled,
    /// hold no removed cell, and outlive this.
    ConeSimulator(const Editor& editor, const Timer& timer, const Environment& environment,
                  const Rows& inputs, std::size_t cycles, Tick tolerance = 0,
                  CellTables::Behaviors known = {});

    /// Takes note of what the editor and the timer have changed. Several edits may be noted, and
    /// those two settled in between, before one update.
    void note_changes();
    /// Simulates the noted cells, and those up to `depth` cells behind the edit. Returns how the
    /// energy changed since the last settling, in fJ a cycle. The cells beyond that depth count by
    /// their inputs' toggles, so only an update of the whole cone may be kept.
    double update(int depth);
    /// As the editor's.
    void settle(bool keep);

    /// In each cycle.
    [[nodiscard]] double energy_fj() const;
    [[nodiscard]] double toggles(NetId net) const { return nets_[net].swings * per_cycle_; }
    /// The share of the time that the net is high.
    [[nodiscard]] double duty(NetId net) const { return nets_[net].duty; }
    [[nodiscard]] std::span<const Tick> wave(NetId net) const { return state_.waves[net]; }

    /// Gives up the cells' behaviours, which take long to work out, for another simulator.
    CellTables::Behaviors release_behaviors() { return std::move(tables_.behaviors); }

private:
    struct NetRecord {
        Waves::Place wave{};
        bool start_level = false;
        float duty = 0;
        double swings = 0;
        double switching_fj = 0;
        Tick swing_ticks = 0;
        liberty::ByEdge<Tick> input_delay{}; ///< Of an input port.
    };
    struct CellRecord {
        const CellBehavior* behavior = nullptr;
        std::uint32_t first_outcome = 0;
        double energy_fj = 0;
    };

    void grow();
    void schedule(CellId cell, int distance);
    void reprice(CellId cell);
    void redrive(NetId input, int depth);
    void run_cell(CellId cell, int depth);
    /// Takes the wave that was just made for the net, and schedules its readers if it changed.
    void end_wave(NetId net, bool start_level, int distance, int depth);
    void count_switching(NetId net, NetRecord& record) const;
    [[nodiscard]] double change_beyond_fj() const;
    void price_transitions();

    const Editor& editor_;
    const Timer& timer_;
    CellTables tables_;
    TimedSimulator whole_;
    SimulationState& state_;
    WaveMerger merger_;
    Tick tolerance_;
    double per_cycle_;
    std::vector<NetRecord> nets_;
    std::vector<CellRecord> cells_;
    std::vector<std::uint16_t> start_states_;
    /// By cell: what one more transition of an input costs, in it and behind it.
    std::vector<double> transition_fj_;
    std::vector<int> distances_; ///< From the edit, of the cells in `scheduled_`.
    IndexSet edited_;
    IndexSet retimed_;
    IndexSet moved_;
    IndexSet scheduled_;
    RankQueue queue_;
    IndexSet next_sweep_; ///< Cells that store, whose data changed in this sweep.
    std::size_t settled_times_ = 0;
    std::size_t settled_outcomes_ = 0;
    UndoLog<NetRecord> net_log_{nets_};
    UndoLog<CellRecord> cell_log_{cells_};
};

} // namespace flmagen::optimize
