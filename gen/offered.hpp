// The structural choices that a unit offers its user.
#pragma once

#include "gen/units/unit.hpp"

namespace flmagen {

/// By name. Some are asked only under another choice's option, so each option is built once.
std::vector<Choices::Choice> offered_choices(const Unit& unit);

/// Throws InputError, with what there is, for a choice or an option that the unit lacks.
void check_pins(const Unit& unit, const Pins& pins);

} // namespace flmagen
