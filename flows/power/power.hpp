// `flmagen power`: area, timing and energy of anybody's design.
#pragma once

#include "flows/unit/run.hpp"

namespace flmagen {

/// Its own flags that have one value.
const std::vector<ParameterSpec>& power_flags();

struct PowerJob {
    PowerJob(Arguments flags, std::vector<std::string> rtl, std::vector<std::string> ranges);

    Arguments flags;
    std::vector<std::string> rtl;
    std::vector<std::string> ranges; ///< PORT=VALUE or PORT=LOW..HIGH
    Arguments own;
    MeasurementOptions measurement;

    /// Empty if the flag was not given.
    [[nodiscard]] std::string operator[](const std::string& flag) const {
        return own.contains(flag) ? own.at(flag) : "";
    }
};

Outcome estimate_power(const PowerJob& job, const LibraryOptions& library,
                       const std::filesystem::path& folder, int jobs, Console& console);

} // namespace flmagen
