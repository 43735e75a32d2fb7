// A user's combinational module as a unit.
#pragma once

#include "gen/units/own_module.hpp"

namespace flmagen {

/// Its model is the gates that Yosys lowered the module to, which no pass of flmagen has touched.
/// Refuses a module that has state.
Unit own_unit(const OwnModuleParameters& given);

/// As make_unit, and the unit `rtl` too.
Unit make_any_unit(const std::string& name, const Arguments& arguments);

} // namespace flmagen
