// Help, the man page and the completion, all made from the commands' and units' descriptions.
#pragma once

#include "cli/commands.hpp"
#include "gen/units/unit.hpp"

namespace flmagen::cli {

std::string command_help(const Command& command);
/// The help includes the structural choices that the unit offers for the parameters in `flags`.
std::string unit_help(const UnitDescription& unit, Arguments flags);
std::string units_table();
std::string units_markdown();
std::string man_page();
std::string bash_completion();

} // namespace flmagen::cli
