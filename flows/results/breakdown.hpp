// Fills in a report's area and energy: in all, by block, by cell type and by net.
#pragma once

#include "flows/measure/measure.hpp"
#include "reports/report.hpp"

namespace flmagen {

/// If `wiring` is given, the buffers of a clock tree in the netlist are reported as a separate
/// block.
void report_area(Report& report, const Netlist& netlist, const Connectivity* wiring = nullptr);

/// Call this after report_area, whose blocks and cell types it fills in.
EnergyReport& report_energy(Report& report, const EnergyModel& model,
                            const Measurement& measurement);

} // namespace flmagen
