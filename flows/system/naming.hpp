// A run's flags as the command that repeats it, and as the name of its folder.
#pragma once

#include "base/flags.hpp"
#include "flows/library/cells.hpp"

namespace flmagen {

/// As one word for a POSIX shell.
std::string shell_word(const std::string& text);
/// " --name value" for each flag, the unit's first.
std::string command_flags(const Arguments& flags);
std::string library_flags(const LibrarySource& source);

/// Under out/. Runs with other flags or other cells get other folders.
std::filesystem::path default_folder(const std::string& stem, Arguments flags,
                                     const LibrarySource& source);

} // namespace flmagen
