// The command-line options that concern a design's clocks.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace flmagen {

struct ClockOptions {
    std::vector<std::string> clocks; ///< PORT or PORT=MHZ; one entry may list several.
    std::optional<double> freq_mhz;
    /// The inputs that cannot be clocks, since they are resets or have ranges, as PORT[=VALUE].
    std::vector<std::string> data_inputs;
};

} // namespace flmagen
