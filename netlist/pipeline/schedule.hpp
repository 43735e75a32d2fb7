// Chooses the stage of each node, from the library's delays and the clock.
#pragma once

#include "netlist/pipeline/technology.hpp"
#include "netlist/sim/rows.hpp"

#include <optional>

namespace flmagen {

struct PipelineRequest {
    std::optional<double> period_ps; ///< Without it, the stages are balanced.
    std::optional<int> stages;       ///< Without it, as many as serve the goal.
    Goal goal = Goal::energy;
    bool refine = false; ///< Whether to go on and shape each cut by the glitches around it.
};

struct Schedule {
    int stages = 0;
    std::vector<int> stage; ///< Of each node, from 0.
    /// Estimates, all of them. If the clock cannot be met, the period is the least that can.
    double period_ps = 0;
    double energy_fj = 0;
    double area_um2 = 0;
    bool meets_clock = true;
};

/// For a combinational graph. `samples` are GlitchModel::sample_rows consecutive operands.
Schedule schedule(const Graph& graph, const Technology& technology, const PipelineRequest& request,
                  const Rows& samples);

/// What the goal minimizes, for comparing schedules that meet the clock.
double objective(const Schedule& schedule, const Technology& technology,
                 const PipelineRequest& request);

} // namespace flmagen
