// Power over time, as a plot and as a CSV file.
#pragma once

#include "reports/page.hpp"
#include "reports/report.hpp"

namespace flmagen {

/// Where a point stands for several cycles, the plot shows both their mean and their highest power.
Plot power_plot(const PowerOverTime& over_time);
std::string power_csv(const PowerOverTime& over_time);

} // namespace flmagen
