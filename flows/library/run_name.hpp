// How the choice of library appears in a run's command line and in its folder's name.
#pragma once

#include "flows/library/cells.hpp"
#include "flows/system/naming.hpp"

namespace flmagen {

/// The flags that select the same cells again, each with a space before it.
std::string library_flags(const LibrarySource& source);

/// The default output folder, under out/. Runs with different flags or cells get different folders.
std::filesystem::path default_folder(const std::string& stem, Arguments flags,
                                     const LibrarySource& source);

} // namespace flmagen
