// Reads Liberty files into one library.
#pragma once

#include "base/input.hpp"
#include "liberty/library.hpp"

namespace flmagen::liberty {

Library read_library(const TextStream& stream);

/// Merges libraries into one, which takes the units and the corner of the library with the most
/// standard cells. Refuses standard cells of different corners, and two different cells with the
/// same name. The order of the libraries does not matter.
Library merge(std::vector<Library> parts);

} // namespace flmagen::liberty
