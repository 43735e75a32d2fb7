// Gives a unit the random operands of its ports' formats.
#pragma once

#include "gen/units/unit.hpp"

namespace flmagen {

/// The input that turns a sum into a difference.
inline PortSpec subtract_port() { return PortSpec("sub").as_optional(); }

/// In a corner case the second operand may lie beside the first. With `addend`, the third is added
/// to the product of those two and may cancel it; the unit must have its model by then.
void use_format_operands(Unit& unit, bool addend = false);

} // namespace flmagen
