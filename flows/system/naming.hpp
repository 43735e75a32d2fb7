// A run's flags as the command that repeats it.
#pragma once

#include "base/flags.hpp"

namespace flmagen {

/// As one word for a POSIX shell.
std::string shell_word(const std::string& text);
/// " --name value" for each flag, the unit's first.
std::string command_flags(const Arguments& flags);

} // namespace flmagen
