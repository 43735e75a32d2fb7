// Keeps the loads, slews, arrivals and slacks of an edited netlist, by timing only what changed.
#pragma once

#include "netlist/mapped/timing.hpp"
#include "netlist/optimize/editor.hpp"

namespace flmagen::optimize {

/// Its figures are those of `analyze`, as far as the tolerance allows.
class Timer {
public:
    /// A slew that moves by less than `slew_tolerance` of itself keeps its value, which spares the
    /// cells behind it. The editor and the environment must outlive this.
    Timer(const Editor& editor, const Environment& environment, double slew_tolerance = 0);

    /// Catches up with the editor's changes in the loads, slews and delays.
    void update_delays();
    /// And then in the arrivals and slacks, which reach much further but cost less for each cell.
    void update_arrivals();
    /// As the editor's.
    void settle(bool keep);

    [[nodiscard]] const std::vector<NetTiming>& nets() const { return nets_; }
    /// By endpoint: the output bits, and then the cells that store, in the netlist's order.
    [[nodiscard]] const std::vector<double>& slacks_ps() const { return slacks_ps_; }
    [[nodiscard]] double worst_slack_ps() const;
    /// Of a cell that stores.
    [[nodiscard]] double slack_ps_at(CellId cell) const { return slacks_ps_[endpoints_[cell]]; }
    /// The tightest limit on the net's slew, from its driver and its readers; infinite if none.
    [[nodiscard]] double slew_limit_ps(NetId net) const;
    /// Whether a data net is past the library's limit on slew or load.
    [[nodiscard]] bool is_over_limits(NetId net) const { return is_over_limits(net, nets_[net]); }

    /// Since the last settling: the cells whose delays were worked out again,
    [[nodiscard]] const IndexSet& retimed() const { return retimed_; }
    /// the nets whose load or slew changed,
    [[nodiscard]] const IndexSet& moved() const { return moved_; }
    /// whether one of those has newly passed a limit,
    [[nodiscard]] bool passed_a_limit() const;
    /// and the slacks as they were.
    [[nodiscard]] const UndoLog<double>& slack_log() const { return slack_log_; }

private:
    /// All arcs from one pin to one output.
    struct Path {
        int from; ///< The pin's variable, or -1 for the clock of a cell that stores.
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
    std::vector<liberty::Pin> output_loads_; ///< By place.
    std::vector<NetTiming> nets_;
    std::vector<std::vector<Path>> paths_; ///< By cell, as is the next.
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
