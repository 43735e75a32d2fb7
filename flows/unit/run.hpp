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

/// Runs the job, and leaves its files in the workspace.
Report run_job(const Job& job, const Unit& unit, const LibrarySource& source, const Bench& bench);

/// Runs the job and writes its results to the folder, unless the folder already holds the results
/// of an identical run.
Outcome run_in_folder(const Job& job, const LibraryOptions& library,
                      const std::filesystem::path& folder, int jobs, Console& console);

} // namespace flmagen
