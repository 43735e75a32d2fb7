// Opens a dump, through GTKWave's converter if it is an FST file.
#pragma once

#include "base/input.hpp"

namespace flmagen {

/// Returns the dump as VCD text. An FST file is recognized by its first bytes, whatever its name.
/// Its text is streamed from the converter and is never stored.
TextStream open_dump(const std::filesystem::path& path);

} // namespace flmagen
