// Pictures of a design's placement and of its routed layout.
#pragma once

#include "reports/page.hpp"
#include "reports/report.hpp"

namespace flmagen {

/// What the energy is given per: "operation", or "multiply-add" for a dot unit.
const char* operation_name(const Report& report);

Floorplan placement_picture(const Report& report);
/// The report's routed layout, with its wires.
Floorplan layout_picture(const Report& report);

} // namespace flmagen
