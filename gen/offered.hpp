// The structural choices that a unit offers its user.
#pragma once

#include "gen/units/unit.hpp"

namespace flmagen {

/// The unit's choices, sorted by name. Some exist only under a certain option of another choice, so
/// the logic is built once with each option to find them.
std::vector<Choices::Choice> offered_choices(const Unit& unit);

/// Throws InputError if --choose names a choice or an option that the unit lacks. The message lists
/// the valid ones.
void check_pins(const Unit& unit, const Pins& pins);

} // namespace flmagen
