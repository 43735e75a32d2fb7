// Where the activity of `flmagen power` comes from, and the energy that it gives.
#pragma once

#include "flows/activity/counts.hpp"
#include "flows/activity/dump_timing.hpp"
#include "flows/implement/implement.hpp"
#include "flows/power/job.hpp"

namespace flmagen {

/// The clock timing found in the VCD or SAIF file, if there is one.
struct Recording {
    std::optional<DumpTiming> dump;
    std::optional<Counts> counts;
};

/// Reads the activity file's timing, and sets the clock periods from it, unless a flag sets them or
/// the file has no real time scale.
Recording survey(const PowerJob& job, const Netlist& design, Constraints& constraints,
                 Report& report);

/// Simulates or counts the activity, and reports its energy. A combinational loop that oscillates
/// is broken by tying one of its pins to 0.
void report_power(const PowerJob& job, Implementation& built, Recording recording,
                  const Bench& bench, Report& report);

} // namespace flmagen
