// A user's combinational module as a unit.
#pragma once

#include "gen/units/own_module.hpp"

namespace flmagen {

/// The unit's reference model is the gates that Yosys lowered the module to, before any pass of
/// flmagen. Refuses a module that has state.
Unit own_unit(const OwnModuleParameters& given);

/// Like make_unit, but also accepts the unit `rtl`.
Unit make_any_unit(const std::string& name, const Arguments& arguments);

} // namespace flmagen
