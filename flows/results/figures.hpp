// The last stages of every run: from a timed netlist to its figures and files.
#pragma once

#include "flows/implement/implement.hpp"
#include "flows/measure/measure.hpp"
#include "flows/system/workspace.hpp"

#include <filesystem>

namespace flmagen {

/// Where the wires come from, without the figures that need a netlist.
WiresReport describe_wires(const Wires& wires);

/// Its area, wires and timing, and the files that sign_off has written.
void report_netlist(Report& report, const Implementation& built, const Environment& environment,
                    Workspace& workspace);

/// Its energy. The activity is kept as the file `saif`, unless that is empty.
void report_activity(Report& report, const EnergyModel& model,
                     std::unique_ptr<ActivitySource> source, const std::string& saif,
                     const Bench& bench);

/// The energy of the netlist that --effort started from, if it ran.
void report_energy_before(
    Report& report, const Implementation& built, const liberty::Catalog& catalog,
    const std::function<Measurement(const Mapped&, const EnergyModel&)>& measured);

/// Adds report.json and report.html.
void keep_report(Report& report, Workspace& workspace);

/// Sets the `slowdown` that the netlist needs to settle, and warns of it if the clock is missed.
void allow_time_to_settle(Implementation& built, const liberty::Catalog& catalog, Report& report);

/// A sentence if the report's clock was missed, or if its layout failed or has violations.
std::optional<std::string> run_failure(const Report& report);

struct Outcome {
    Report report;
    std::filesystem::path folder;
    std::string refusal{}; ///< Of a design that has its area, but cannot be simulated.
};

} // namespace flmagen
