// A report as people read it.
#pragma once

#include "reports/page.hpp"
#include "reports/report.hpp"

namespace flmagen {

/// A few lines, for the terminal.
std::string summary_text(const Report& report);

/// For the terminal: the error histogram, and the breakdowns by block, cell type and net.
std::string detail_text(const Report& report);

Page report_page(const Report& report);

} // namespace flmagen
