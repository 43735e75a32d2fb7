// What each kind of node is expected to cost in a library, before any mapping.
#pragma once

#include "liberty/catalog.hpp"
#include "netlist/graph/graph.hpp"
#include "netlist/graph/techniques.hpp"

namespace flmagen {

/// What the pipeliner and the mapper aim for.
enum class Goal { energy, area, latency };

struct GateCost {
    double area_um2 = 0;
    double pin_ff = 0;
    double pin_fj = 0; ///< The energy of one transition of an input.
    std::array<double, 2> output_fj{};
    std::array<double, 2> delay_ps{}; ///< With no load.
    std::array<double, 2> ps_per_ff{};
};

struct Technology {
    /// Leaves all costs zero, for a design that is built but not scheduled.
    Technology() = default;
    Technology(const liberty::Catalog& catalog, double wire_cap_ff, Techniques techniques = {});

    Techniques techniques;
    std::array<GateCost, gate_kinds> gates;
    double gate_delay_ps = 0;
    double inverter_ff = 0;
    double register_delay_ps = 0; ///< Clock-to-output delay plus setup time.
    double register_clock_fj = 0; ///< One flip-flop's clock energy per cycle.
    /// The energy of the clock buffers that a clock gate drives, per cycle in which it is enabled.
    /// It is 0 in a run without a placement.
    double gate_branch_fj = 0;
    /// A typical gate's energy per um2 of its area. It is the rate at which area is traded for
    /// energy.
    double fj_per_um2 = 0;

    const GateCost& operator[](Gate gate) const { return gates[static_cast<std::size_t>(gate)]; }
    /// The energy that one um2 is worth under a goal.
    [[nodiscard]] double area_weight(Goal goal) const;
};

} // namespace flmagen
