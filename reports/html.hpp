// A page as one HTML file that needs nothing else.
#pragma once

#include "reports/page.hpp"

namespace flmagen {

std::string to_html(const Page& page);

} // namespace flmagen
