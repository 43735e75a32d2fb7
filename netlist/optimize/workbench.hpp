// A netlist with its timing and its waveforms, on which edits are tried and priced.
#pragma once

#include "netlist/optimize/cone_simulator.hpp"
#include "netlist/optimize/edit.hpp"

namespace flmagen::optimize {

/// The constraints that a search must meet, and the price of area.
struct Terms {
    const liberty::Catalog& catalog;
    const Environment& environment;
    double area_weight = 0; ///< In fJ per cycle per um2.
    double most_area_um2 = HUGE_VAL;
    /// The slack that each of the timer's endpoints must keep.
    std::vector<double> least_slacks_ps{};
};

/// An edit's cost is the change in the sum of energy, priced area and priced slack, in fJ per
/// cycle.
class Workbench {
public:
    /// The terms must outlive this.
    Workbench(const Netlist& netlist, const Terms& terms, const Rows& inputs, std::size_t cycles,
              CellTables::Behaviors known = {});

    const Terms& terms;
    Editor editor;
    Timer timer;
    ConeSimulator simulator;

    /// Tries the edit, simulates its fan-out cone to `depth`, and undoes it. Returns its cost if
    /// that is below `bound_fj` and the edit meets the constraints in `terms`.
    std::optional<double> trial(const Edit& edit, int depth, double bound_fj);

    /// Applies, in order, the edits that are still valid and meet the constraints. Returns how many
    /// it applied.
    std::size_t make(std::span<const Edit> edits);

    /// The delay and the switching energy of the library's inverter with a fan-out of four.
    [[nodiscard]] double gate_delay_ps() const { return gate_delay_ps_; }
    [[nodiscard]] double gate_fj() const { return gate_fj_; }

private:
    /// Applies the edit and updates the delays. Returns false if it makes a combinational loop, or
    /// violates the limit on area, slew or load.
    bool begin(const Edit& edit);
    /// The price of the slack that the edit uses, or nothing if it leaves an endpoint too little.
    std::optional<double> slack_cost_fj();

    double gate_delay_ps_;
    double gate_fj_;
};

} // namespace flmagen::optimize
