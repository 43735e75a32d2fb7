// The last stages of every run: from a timed netlist to its figures and files.
#pragma once

#include "flows/implement/implement.hpp"
#include "flows/measure/measure.hpp"
#include "flows/system/workspace.hpp"

#include <filesystem>

namespace flmagen {

/// Reports where the wire loads come from, without the figures that need a netlist.
WiresReport describe_wires(const Wires& wires);

/// Reports the netlist's area, wires and timing, and lists the files that sign-off has written.
void report_netlist(Report& report, const Implementation& built, const Environment& environment,
                    Workspace& workspace);

/// Measures and reports the energy. The activity is written to the file named `saif`, unless that
/// name is empty.
void report_activity(Report& report, const EnergyModel& model,
                     std::unique_ptr<ActivitySource> source, const std::string& saif,
                     const Bench& bench);

/// If --effort ran, reports the energy of the netlist that it started from.
void report_energy_before(
    Report& report, const Implementation& built, const liberty::Catalog& catalog,
    const std::function<Measurement(const Mapped&, const EnergyModel&)>& measured);

/// Adds report.json and report.html.
void keep_report(Report& report, Workspace& workspace);

/// Sets the `slowdown` that the netlist needs to settle, and warns of it if the clock is missed.
void allow_time_to_settle(Implementation& built, const liberty::Catalog& catalog, Report& report);

/// The error message for a run that missed its clock, or whose layout failed or has violations.
/// Nothing for a run that succeeded.
std::optional<std::string> run_failure(const Report& report);

struct Outcome {
    Report report;
    std::filesystem::path folder;
    /// Why the design cannot be simulated, if so. The report still has its area.
    std::string refusal{};
};

} // namespace flmagen
