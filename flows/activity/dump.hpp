// Energy from a value change dump: replayed from its ports, or counted if it holds every net.
#pragma once

#include "flows/activity/dump_timing.hpp"
#include "flows/measure/measure.hpp"

namespace flmagen {

std::unique_ptr<ActivitySource> dumped_activity(const RecordingOptions& options,
                                                const EnergyModel& model, const DumpTiming& timing,
                                                const StartLevels& start);

} // namespace flmagen
