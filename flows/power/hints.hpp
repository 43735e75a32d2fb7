// What the comment at the head of one of flmagen's own files says of how to drive and time it.
#pragma once

#include "netlist/mapped/timing.hpp"

#include <filesystem>

namespace flmagen {

struct HeaderHints {
    std::vector<std::string> ranges;
    MultiCycle multi_cycle;
};

/// Empty for any other file.
HeaderHints read_header_hints(const std::filesystem::path& file);

} // namespace flmagen
