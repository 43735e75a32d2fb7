// One numbering for the lines of a design that comes from several files.
#pragma once

#include "base/error.hpp"

#include <map>

namespace flmagen {

/// Maps the first number of each run of lines to the file and line that the run comes from. A
/// Location with line 0 applies unchanged to the whole run.
using LineOrigins = std::map<std::size_t, Location>;

inline Location origin_of(const LineOrigins& origins, std::size_t line,
                          const std::string& otherwise) {
    const auto after = origins.upper_bound(line);
    if (after == origins.begin()) return {otherwise, line};
    const auto& [first, at] = *std::prev(after);
    return {at.file, at.line == 0 ? 0 : at.line + line - first};
}

} // namespace flmagen
