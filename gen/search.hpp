// Searches a unit's structural choices.
#pragma once

#include "gen/design.hpp"

namespace flmagen {

/// Finds the design that best serves the goal. It tries each pace (one architecture for all
/// adders), and then varies one choice at a time. The number of trials depends on the design's
/// size, never on elapsed time or on `jobs`.
class Generator {
public:
    Generator(const Unit& unit, int jobs, Pins pins = {})
        : unit_(unit), jobs_(jobs), pins_(std::move(pins)) {}

    /// A later call, for a tighter clock, resumes from the choices that the last one found.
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
    std::map<std::string, Found> found_; ///< The best so far, keyed by the part's name.
};

} // namespace flmagen
