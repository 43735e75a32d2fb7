// The families of units, by which the help and the manual are arranged.
#pragma once

#include "gen/units/unit.hpp"

namespace flmagen {

struct UnitFamily {
    std::string title;
    std::vector<UnitDescription> units;
    std::vector<std::string> main_parameters; ///< The few that most users need.
    std::string example; ///< The arguments of an example command, without "flmagen".
};

const std::vector<UnitFamily>& unit_families();
const UnitFamily& family_of(const UnitDescription& unit);

/// Names the function that the unit with these flags computes. Interchangeable units, such as
/// float-dot and flma-dot, get the same name.
std::string function_of(const Arguments& flags);

} // namespace flmagen
