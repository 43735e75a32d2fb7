// A report as people read it.
#pragma once

#include "reports/page.hpp"
#include "reports/report.hpp"

namespace flmagen {

/// A few lines, for the terminal.
std::string summary_text(const Report& report);

/// The error histogram, or by block, cell type and net, for the terminal.
std::string detail_text(const Report& report);

Page report_page(const Report& report);

} // namespace flmagen
