// The library's part in a run's command, and in the name of its folder.
#pragma once

#include "flows/library/cells.hpp"
#include "flows/system/naming.hpp"

namespace flmagen {

/// The flags that choose the same cells again, each after a blank.
std::string library_flags(const LibrarySource& source);

/// Under out/. Runs with other flags or other cells get other folders.
std::filesystem::path default_folder(const std::string& stem, Arguments flags,
                                     const LibrarySource& source);

} // namespace flmagen
