// Drives anybody's design cycle by cycle, with random inputs or the user's vectors.
#pragma once

#include "flows/measure/measure.hpp"
#include "flows/measure/options.hpp"

namespace flmagen {

/// It throws RunError if the outputs with delays are not those without, in a design that has no
/// reason for that.
std::unique_ptr<ActivitySource> driven_activity(const MeasurementOptions& options,
                                                const EnergyModel& model,
                                                const Constraints& constraints,
                                                const StartLevels& start, int jobs);

} // namespace flmagen
