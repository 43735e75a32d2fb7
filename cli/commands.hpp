// The commands, each with its syntax and its help.
#pragma once

#include "flows/system/console.hpp"
#include "flows/system/errors.hpp"
#include "gen/units/command_line.hpp"

#include <functional>

namespace flmagen::cli {

struct Command {
    std::string name; ///< Empty for the main job.
    std::string usage;
    std::string summary;
    Syntax syntax;
    /// Returns what goes to standard output, and sets `failure` if the exit code is to be 1.
    std::function<std::string(Invocation&, Console&, std::string& failure)> run;
    std::vector<std::string> examples{}; ///< The words after "flmagen".
    /// The positional arguments that it accepts, each with its help text if it needs one.
    std::vector<std::pair<std::string, std::string>> words{};
};

const std::vector<Command>& commands();

/// Prints the results or the error, and returns the exit code.
int run(std::vector<std::string> arguments);

} // namespace flmagen::cli
