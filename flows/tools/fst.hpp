// Opens a dump, through GTKWave's converter if it is an FST file.
#pragma once

#include "base/input.hpp"

namespace flmagen {

/// The text of a VCD. The file's first bytes tell an FST, whatever it is called; its text is read
/// as the converter writes it, and is never stored.
TextStream open_dump(const std::filesystem::path& path);

} // namespace flmagen
