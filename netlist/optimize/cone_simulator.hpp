// Incremental timed simulation. It stores every net's waveform and energy over one trace, and after
// an edit it simulates only the edit's fan-out cone again.
#pragma once

#include "netlist/optimize/timer.hpp"
#include "netlist/sim/timed.hpp"

namespace flmagen::optimize {

/// Cells are simulated by the WaveMerger that TimedSimulator uses, so both give the same
/// transitions. The energy leaves out the clock nets, which no edit touches.
class ConeSimulator {
public:
    static constexpr int whole_cone = INT32_MAX;

    /// Simulates the first `cycles` rows of `inputs`. Later, if no transition of a waveform moves
    /// by more than `tolerance`, the old waveform is kept, so that its fan-out need not be
    /// simulated again. The editor and the timer must be settled, hold no removed cell, and outlive
    /// this object.
    ConeSimulator(const Editor& editor, const Timer& timer, const Environment& environment,
                  const Rows& inputs, std::size_t cycles, Tick tolerance = 0,
                  CellTables::Behaviors known = {});

    /// Records which cells and nets the editor and the timer have changed. One `update` may follow
    /// several edits, and the editor and the timer may be settled between them.
    void note_changes();
    /// Simulates the changed cells, and their fan-out up to `depth` cells from the edit. Returns
    /// the change in energy since the last `settle`, in fJ per cycle. The energy of cells beyond
    /// that depth is only estimated from their inputs' toggles, so only an update with `whole_cone`
    /// may be kept.
    double update(int depth);
    /// Keeps or undoes the updates since the last call, as Editor::settle does.
    void settle(bool keep);

    /// The mean energy per cycle.
    [[nodiscard]] double energy_fj() const;
    [[nodiscard]] double toggles(NetId net) const { return nets_[net].swings * per_cycle_; }
    /// The share of the time that the net is high.
    [[nodiscard]] double duty(NetId net) const { return nets_[net].duty; }
    [[nodiscard]] std::span<const Tick> wave(NetId net) const { return state_.waves[net]; }

    /// Hands over the cells' behaviour tables, which are slow to compute, for another simulator to
    /// reuse.
    CellTables::Behaviors release_behaviors() { return std::move(tables_.behaviors); }

private:
    struct NetRecord {
        Waves::Place wave{};
        bool start_level = false;
        float duty = 0;
        double swings = 0;
        double switching_fj = 0;
        Tick swing_ticks = 0;
        liberty::ByEdge<Tick> input_delay{}; ///< Used only if the net is an input port.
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
    /// Stores the net's newly simulated waveform, and schedules its readers if it changed.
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
    /// For each cell, the estimated energy of one more input transition, in the cell and in its
    /// fan-out.
    std::vector<double> transition_fj_;
    std::vector<int> distances_; ///< For each cell in `scheduled_`, its distance from the edit.
    IndexSet edited_;
    IndexSet retimed_;
    IndexSet moved_;
    IndexSet scheduled_;
    RankQueue queue_;
    IndexSet next_sweep_; ///< Sequential cells whose data input changed in this sweep.
    std::size_t settled_times_ = 0;
    std::size_t settled_outcomes_ = 0;
    UndoLog<NetRecord> net_log_{nets_};
    UndoLog<CellRecord> cell_log_{cells_};
};

} // namespace flmagen::optimize
