// Fills in a report's area and energy: in all, by block, by cell type and by net.
#pragma once

#include "flows/measure/measure.hpp"
#include "reports/report.hpp"

namespace flmagen {

void report_area(Report& report, const Netlist& netlist);

/// After report_area.
EnergyReport& report_energy(Report& report, const EnergyModel& model,
                            const Measurement& measurement);

} // namespace flmagen
