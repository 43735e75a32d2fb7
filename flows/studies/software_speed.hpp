// The models' speed against the processor's own arithmetic and against numpy's.
#pragma once

#include "flows/studies/lab.hpp"

namespace flmagen {

/// A table of rates, and a note on how they were measured.
std::vector<Page::Part> software_speeds(const Lab& lab);

} // namespace flmagen
