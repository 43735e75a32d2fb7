// Searches a unit's structural choices.
#pragma once

#include "gen/design.hpp"

namespace flmagen {

/// Tries each pace, and then one choice at a time, for the design that best serves the goal. The
/// number of trials depends on the design's size, never on the time or on `jobs`.
class Generator {
public:
    Generator(const Unit& unit, int jobs, Pins pins = {})
        : unit_(unit), jobs_(jobs), pins_(std::move(pins)) {}

    /// A later call, for a tighter clock, goes on from what the last one found.
    Design operator()(const Target& target);

private:
    struct Found {
        std::optional<double> period_ps;
        Choices choices;
        Part part;
    };

    Part search(const PartRequest& request);

    const Unit& unit_;
    int jobs_;
    Pins pins_;
    std::map<std::string, Found> found_; ///< By part.
};

} // namespace flmagen
