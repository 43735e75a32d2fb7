// The pictures of where a design's cells stand.
#pragma once

#include "reports/page.hpp"
#include "reports/report.hpp"

namespace flmagen {

/// What the energy is given for.
const char* operation_name(const Report& report);

Floorplan placement_picture(const Report& report);
/// Of the report's layout, with its wires.
Floorplan layout_picture(const Report& report);

} // namespace flmagen
