// A netlist with its timing and its waves, on which edits are tried and priced.
#pragma once

#include "netlist/optimize/cone_simulator.hpp"
#include "netlist/optimize/edit.hpp"

namespace flmagen::optimize {

/// What a search must keep to, and what it pays for area.
struct Terms {
    const liberty::Catalog& catalog;
    const Environment& environment;
    double area_weight = 0; ///< In fJ a cycle for each um2.
    double most_area_um2 = HUGE_VAL;
    std::vector<double> least_slacks_ps{}; ///< By the timer's endpoints.
};

/// A cost is the change in energy, in priced area and in priced slack together, in fJ a cycle.
class Workbench {
public:
    /// The terms must outlive this.
    Workbench(const Netlist& netlist, const Terms& terms, const Rows& inputs, std::size_t cycles,
              CellTables::Behaviors known = {});

    const Terms& terms;
    Editor editor;
    Timer timer;
    ConeSimulator simulator;

    /// The edit's cost when its cone is simulated to this depth, if that is below `bound_fj` and
    /// the edit keeps to the terms. It leaves the netlist as it was.
    std::optional<double> trial(const Edit& edit, int depth, double bound_fj);

    /// Makes those of the edits that still fit and keep to the terms, in order. Returns how many.
    std::size_t make(std::span<const Edit> edits);

    /// The library's yardsticks.
    [[nodiscard]] double gate_delay_ps() const { return gate_delay_ps_; }
    [[nodiscard]] double gate_fj() const { return gate_fj_; }

private:
    /// Applies the edit and works out the delays. False if it breaks a term other than slack.
    bool begin(const Edit& edit);
    /// The price of the slack that the edit takes; none if it takes too much.
    std::optional<double> slack_cost_fj();

    double gate_delay_ps_;
    double gate_fj_;
};

} // namespace flmagen::optimize
