// Drives anybody's design cycle by cycle, with random inputs or the user's vectors.
#pragma once

#include "flows/measure/measure.hpp"
#include "flows/power/hints.hpp"
#include "flows/power/power.hpp"

namespace flmagen {

/// Fills in the report's energy. Throws RunError if the outputs with delays are not those without.
Measurement measure_cycles(const PowerJob& job, const EnergyModel& model, const HeaderHints& hints,
                           const StartLevels& start, int jobs, Report& report);

} // namespace flmagen
