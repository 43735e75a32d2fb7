// The main job: generate, verify, synthesize, time, simulate, report.
#pragma once

#include "flows/system/workspace.hpp"
#include "flows/unit/job.hpp"
#include "gen/units/unit.hpp"
#include "netlist/mapped/timing.hpp"

namespace flmagen {

/// The versions of flmagen and of the programs that a job runs. Throws if one is missing.
std::map<std::string, std::string> tool_versions(const Job& job);

/// A hash of all that a job's results depend on.
std::string job_key(const Job& job, const LibrarySource& source,
                    const std::map<std::string, std::string>& tools);

void report_parameters(Report& report, const Unit& unit);
/// After the report has its frequency, if it is to have one.
void report_measurement(Report& report, const MeasurementOptions& options);
/// Its area and timing, and the files that sign_off has written under the name `stem`.
void report_netlist(Report& report, const Netlist& netlist, const Environment& environment,
                    double slack_ps, const std::string& stem, Workspace& workspace);

/// Leaves the job's files in the workspace. If the clock is missed, the report has no energy.
Report run_job(const Job& job, const Unit& unit, const LibrarySource& source, const Cells& cells,
               int jobs, Workspace& workspace, Console& console);

/// A sentence if the report's clock was missed.
std::optional<std::string> timing_failure(const std::string& json);

/// Adds report.json and report.html, and returns the JSON.
std::string keep_report(Report report, Workspace& workspace);

struct Outcome {
    std::string json;
    std::filesystem::path folder;
};

/// Runs the job into its folder, unless that already holds just what it would write.
Outcome run_in_folder(const Job& job, const LibraryOptions& library,
                      const std::filesystem::path& folder, int jobs, Console& console);

} // namespace flmagen
