// Fills in a report's area and energy: in all, by block, by cell type and by net.
#pragma once

#include "flows/measure/measure.hpp"
#include "reports/report.hpp"

namespace flmagen {

/// With the netlist's wiring, the buffers of its own clock tree count as a block of their own.
void report_area(Report& report, const Netlist& netlist, const Connectivity* wiring = nullptr);

/// After report_area.
EnergyReport& report_energy(Report& report, const EnergyModel& model,
                            const Measurement& measurement);

} // namespace flmagen
