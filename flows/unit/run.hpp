// The main job: generate, verify, synthesize, time, simulate, report.
#pragma once

#include "flows/implement/implement.hpp"
#include "flows/results/figures.hpp"
#include "flows/unit/job.hpp"
#include "gen/units/unit.hpp"

namespace flmagen {

/// The versions of flmagen and of the programs that a job runs. Throws if one is missing.
std::map<std::string, std::string> tool_versions(const Job& job, int jobs = 1);

/// A hash of all that a job's results depend on.
std::string job_key(const Job& job, const LibrarySource& source,
                    const std::map<std::string, std::string>& tools);

void report_parameters(Report& report, const Unit& unit);

/// Leaves the job's files in the workspace. If the clock is missed, the report has no energy.
Report run_job(const Job& job, const Unit& unit, const LibrarySource& source, const Bench& bench);

/// Runs the job into its folder, unless that already holds just what it would write.
Outcome run_in_folder(const Job& job, const LibraryOptions& library,
                      const std::filesystem::path& folder, int jobs, Console& console);

} // namespace flmagen
