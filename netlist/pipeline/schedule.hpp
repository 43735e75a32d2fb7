// Chooses the stage of each node, from the library's delays and the clock.
#pragma once

#include "netlist/pipeline/technology.hpp"
#include "netlist/sim/rows.hpp"

#include <optional>

namespace flmagen {

struct PipelineRequest {
    std::optional<double> period_ps; ///< If unset, the stages' delays are balanced.
    std::optional<int> stages;       ///< If unset, the number that best serves the goal.
    Goal goal = Goal::energy;
    bool refine = false; ///< Whether to then adjust each cut to stop more glitches.
};

struct Schedule {
    int stages = 0;
    std::vector<int> stage; ///< Each node's stage, counted from 0.
    /// The figures below are estimates. If the clock cannot be met, `period_ps` is the shortest
    /// period that can.
    double period_ps = 0;
    double energy_fj = 0;
    double area_um2 = 0;
    bool meets_clock = true;
};

/// Pipelines a combinational graph. `samples` are GlitchModel::sample_rows consecutive operands.
Schedule schedule(const Graph& graph, const Technology& technology, const PipelineRequest& request,
                  const Rows& samples);

/// What the goal minimizes, for comparing schedules that meet the clock.
double objective(const Schedule& schedule, const Technology& technology,
                 const PipelineRequest& request);

} // namespace flmagen
