// `flmagen power`: area, timing and energy of a user's design.
#pragma once

#include "flows/library/cells.hpp"
#include "flows/power/job.hpp"
#include "flows/results/figures.hpp"

namespace flmagen {

Outcome estimate_power(const PowerJob& job, const LibraryOptions& library,
                       const std::filesystem::path& folder, int jobs, Console& console);

} // namespace flmagen
