// Runs a sweep's points as a Slurm job array.
#pragma once

#include "flows/sweep/points.hpp"

namespace flmagen {

/// Task i of n takes every n-th point. `arguments` make this program run the same sweep into the
/// same cache, which the nodes must share with it; each task adds --shard.
void run_on_slurm(std::vector<Point>& points, const PointCache& cache,
                  const std::vector<std::string>& arguments, Console& console);

} // namespace flmagen
