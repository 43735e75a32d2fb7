// Energy from a value change dump: replayed from its ports, or counted if it holds every net.
#pragma once

#include "flows/measure/measure.hpp"
#include "flows/power/dump_timing.hpp"

namespace flmagen {

std::unique_ptr<ActivitySource> dumped_activity(const PowerJob& job, const EnergyModel& model,
                                                const DumpTiming& timing, const StartLevels& start);

} // namespace flmagen
