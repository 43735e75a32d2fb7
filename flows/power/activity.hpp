// Where the activity of `flmagen power` comes from, and the energy that it gives.
#pragma once

#include "flows/activity/counts.hpp"
#include "flows/activity/dump_timing.hpp"
#include "flows/implement/implement.hpp"
#include "flows/power/job.hpp"

namespace flmagen {

/// What a file of activity says of the clock.
struct Recording {
    std::optional<DumpTiming> dump;
    std::optional<Counts> counts;
};

/// The file's time sets the clocks, unless a flag does, or it has no true time.
Recording survey(const PowerJob& job, const Netlist& design, Constraints& constraints,
                 Report& report);

/// Simulates or counts the activity, and reports its energy. A loop that never settles is held.
void report_power(const PowerJob& job, Implementation& built, Recording recording,
                  const Bench& bench, Report& report);

} // namespace flmagen
