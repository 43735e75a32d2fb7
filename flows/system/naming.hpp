// Turns a run's flags back into a command line that repeats the run.
#pragma once

#include "base/flags.hpp"

namespace flmagen {

/// Quotes the text, if needed, so that a POSIX shell reads it as one word.
std::string shell_word(const std::string& text);
/// Gives " --name value" for each flag, with --unit first.
std::string command_flags(const Arguments& flags);

} // namespace flmagen
