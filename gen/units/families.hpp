// The families of units, by which the help and the manual are arranged.
#pragma once

#include "gen/units/unit.hpp"

namespace flmagen {

struct UnitFamily {
    std::string title;
    std::vector<UnitDescription> units;
    std::vector<std::string> main_parameters; ///< The few that most users need.
    std::string example;                      ///< The words after "flmagen".
};

const std::vector<UnitFamily>& unit_families();
const UnitFamily& family_of(const UnitDescription& unit);

/// What the unit of these flags computes, in words. Units that can stand in for each other, such as
/// float-dot and flma-dot, give the same.
std::string function_of(const Arguments& flags);

} // namespace flmagen
