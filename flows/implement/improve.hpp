// Runs the search of --effort on a netlist that meets its clock.
#pragma once

#include "flows/implement/implement.hpp"

namespace flmagen {

struct Improved {
    Mapped mapped; ///< OpenSTA has yet to time it.
    OptimizationReport report;
    std::vector<std::string> warnings{};
};

/// With `holds_paths`, no path's delay may grow by more than half the slack that OpenSTA found.
Improved improve(const Implementation& built, const DesignSource& source, const Bench& bench,
                 bool holds_paths);

} // namespace flmagen
