// A report as people read it.
#pragma once

#include "reports/page.hpp"

namespace flmagen {

/// A few lines, for the terminal.
std::string summary_text(const Record& report);

/// The error histogram, or by block, cell type and net, for the terminal.
std::string detail_text(const Record& report);

Page report_page(const Record& report);

} // namespace flmagen
