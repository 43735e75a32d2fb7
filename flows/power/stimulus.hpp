// Drives anybody's design cycle by cycle, with random inputs or the user's vectors.
#pragma once

#include "flows/energy/measure.hpp"
#include "flows/power/power.hpp"

namespace flmagen {

/// What the comment at the head of one of flmagen's own files says of how to drive and time it.
struct HeaderHints {
    std::vector<std::string> ranges;
    MultiCycle multi_cycle;
};
HeaderHints read_header_hints(const std::filesystem::path& file);

/// Fills in the report's energy, and returns the activity with gate delays. Throws RunError if the
/// outputs with delays are not those without.
Activity measure_cycles(const PowerJob& job, const EnergyModel& model, const HeaderHints& hints,
                        const StartLevels& start, int jobs, Report& report);

} // namespace flmagen
