// One numbering for the lines of a design that comes from several files.
#pragma once

#include "base/error.hpp"

#include <map>

namespace flmagen {

/// Where each run of lines is from, by the number of its first. A place without a line stands for
/// the whole run.
using LineOrigins = std::map<std::size_t, Location>;

inline Location origin_of(const LineOrigins& origins, std::size_t line,
                          const std::string& otherwise) {
    const auto after = origins.upper_bound(line);
    if (after == origins.begin()) return {otherwise, line};
    const auto& [first, at] = *std::prev(after);
    return {at.file, at.line == 0 ? 0 : at.line + line - first};
}

} // namespace flmagen
