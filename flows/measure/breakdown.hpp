// Fills in a report's area and energy: in all, by block, by cell type and by net.
#pragma once

#include "flows/measure/measure.hpp"
#include "reports/report.hpp"

namespace flmagen {

void report_area(Report& report, const Netlist& netlist);

/// After report_area. `source` says where the activity came from.
EnergyReport& report_energy(Report& report, const EnergyModel& model,
                            const Measurement& measurement, const std::string& source);

} // namespace flmagen
