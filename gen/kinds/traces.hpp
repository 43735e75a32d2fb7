// What the kinds of unit build their traces from.
#pragma once

#include "gen/units/unit.hpp"

namespace flmagen {

Values all_ones(const std::vector<PortSpec>& ports);
void append_row(Rows& rows, const std::vector<PortSpec>& ports, const Values& values);
/// With rows as wide as the unit's ports.
Trace empty_trace(const Unit& unit);

} // namespace flmagen
