// Incremental static timing analysis: keeps the loads, slews, arrivals and slacks of an edited
// netlist up to date, by timing only what changed.
#pragma once

#include "netlist/mapped/timing.hpp"
#include "netlist/optimize/editor.hpp"

namespace flmagen::optimize {

/// Its results equal those of `analyze`, apart from the error that the slew tolerance allows.
class Timer {
public:
    /// A slew whose relative change is within `slew_tolerance` keeps its old value, so that its
    /// fan-out need not be timed again. The editor and the environment must outlive this object.
    Timer(const Editor& editor, const Environment& environment, double slew_tolerance = 0);

    /// Updates the loads, slews and delays after the editor's changes.
    void update_delays();
    /// Updates the arrivals and slacks, after `update_delays`. These changes propagate much
    /// further, but cost less per cell.
    void update_arrivals();
    /// Keeps or undoes the updates since the last call, as Editor::settle does.
    void settle(bool keep);

    [[nodiscard]] const std::vector<NetTiming>& nets() const { return nets_; }
    /// The slack of each endpoint: first the output bits, then the clocked cells in the netlist's
    /// order.
    [[nodiscard]] const std::vector<double>& slacks_ps() const { return slacks_ps_; }
    [[nodiscard]] double worst_slack_ps() const;
    /// The setup slack of a clocked cell.
    [[nodiscard]] double slack_ps_at(CellId cell) const { return slacks_ps_[endpoints_[cell]]; }
    /// The tightest limit on the net's slew, from its driver and its readers; infinite if none.
    [[nodiscard]] double slew_limit_ps(NetId net) const;
    /// Whether a data net is past the library's limit on slew or load.
    [[nodiscard]] bool is_over_limits(NetId net) const { return is_over_limits(net, nets_[net]); }

    /// The cells whose delays were recomputed since the last `settle`.
    [[nodiscard]] const IndexSet& retimed() const { return retimed_; }
    /// The nets whose load or slew changed since the last `settle`.
    [[nodiscard]] const IndexSet& moved() const { return moved_; }
    /// Whether an edited net violates a limit on slew or load, or another net violates one and its
    /// slew got worse since the last `settle`.
    [[nodiscard]] bool passed_a_limit() const;
    /// The old values of the slacks that changed since the last `settle`.
    [[nodiscard]] const UndoLog<double>& slack_log() const { return slack_log_; }

private:
    /// All arcs from one pin to one output.
    struct Path {
        int from; ///< The pin's variable, or -1 for a sequential cell's clock.
        int output;
        liberty::ByEdge<liberty::ByEdge<double>>
            delay_ps; ///< By the pin's edge, then the output's.
        liberty::ByEdge<double> slew_ps;
    };
    using ByOutput = std::array<liberty::ByEdge<double>, liberty::max_outputs>;

    void reload(NetId net);
    void retime(CellId cell);
    [[nodiscard]] std::vector<Path> paths_of(const Instance& instance) const;
    [[nodiscard]] ByOutput slews_from(const std::vector<Path>& paths) const;
    [[nodiscard]] ByOutput arrivals_from(CellId cell) const;
    void set_slew(NetId net, const liberty::ByEdge<double>& slew_ps);
    void set_arrival(NetId net, const liberty::ByEdge<double>& arrival_ps);
    void update_slack(CellId cell);
    [[nodiscard]] bool is_over_limits(NetId net, const NetTiming& timing) const;

    const Editor& editor_;
    const Environment& environment_;
    double slew_tolerance_;
    std::vector<liberty::Pin> output_loads_; ///< The external load on each output bit.
    std::vector<NetTiming> nets_;
    std::vector<std::vector<Path>> paths_; ///< The paths through each cell.
    /// Each clocked cell's index in `slacks_ps_`.
    std::vector<std::uint32_t> endpoints_;
    std::vector<double> slacks_ps_;
    RankQueue to_retime_;
    RankQueue to_arrive_;
    IndexSet to_check_; ///< Nets whose endpoints' slacks are out of date.
    IndexSet retimed_;
    IndexSet moved_;
    UndoLog<NetTiming> net_log_{nets_};
    UndoLog<std::vector<Path>> path_log_{paths_};
    UndoLog<double> slack_log_{slacks_ps_};
};

} // namespace flmagen::optimize
