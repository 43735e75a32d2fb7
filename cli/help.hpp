// Help, the man page and the completion, all made from the commands' and units' descriptions.
#pragma once

#include "cli/commands.hpp"
#include "gen/units/unit.hpp"

namespace flmagen::cli {

std::string command_help(const Command& command);
std::string unit_help(const UnitDescription& unit);
std::string units_table();
std::string units_markdown();
std::string man_page();
std::string bash_completion();

} // namespace flmagen::cli
