// Writes a page as one self-contained HTML file.
#pragma once

#include "reports/page.hpp"

namespace flmagen {

std::string to_html(const Page& page);

} // namespace flmagen
