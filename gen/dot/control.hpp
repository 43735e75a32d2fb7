// Adds the registers and the handshake around a dot unit's planned logic.
#pragma once

#include "gen/dot/planning.hpp"

namespace flmagen {

Design assemble_dot(const DotPlan& planned, const Accumulator& accumulator, const Unit& unit,
                    const Target& target);

} // namespace flmagen
