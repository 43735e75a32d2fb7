// Reads Liberty files into one library.
#pragma once

#include "base/input.hpp"
#include "liberty/library.hpp"

namespace flmagen::liberty {

Library read_library(const TextStream& stream);

/// One library with the cells of all, and with the units and the corner of the part that has the
/// most standard cells. Refuses standard cells of different corners, and two cells of one name that
/// differ. The order of the parts changes nothing.
Library merge(std::vector<Library> parts);

} // namespace flmagen::liberty
