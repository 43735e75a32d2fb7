// Drives a user's design cycle by cycle, with random inputs or the user's vectors.
#pragma once

#include "flows/measure/measure.hpp"
#include "flows/measure/options.hpp"

namespace flmagen {

/// The source throws RunError if the outputs with gate delays differ from those at zero delay,
/// unless the design has a known cause of races, such as latches or several clocks.
std::unique_ptr<ActivitySource> driven_activity(const MeasurementOptions& options,
                                                const EnergyModel& model,
                                                const Constraints& constraints,
                                                const StartLevels& start, int jobs);

} // namespace flmagen
