// Builds a unit for a library and a clock, and searches its structural choices.
#pragma once

#include "gen/units/unit.hpp"

namespace flmagen {

Graph combinational(const Logic& logic, Choices& choices, const std::vector<PortSpec>& inputs,
                    const std::vector<PortSpec>& outputs);

/// Typical operands for the pipeliner. They are the same for every --seed, and not those that the
/// energy is measured on.
Rows sample_operands(const Unit& unit);

/// Records in `choices` what the logic asked.
Part plan_with(const PartRequest& request, Choices& choices);

Design build(const Unit& unit, const Target& target, const Planner& plan);

/// Tries each pace, and then one choice at a time, for the design that best serves the goal. The
/// number of trials depends on the design's size, never on the time or on `jobs`.
class Generator {
public:
    Generator(const Unit& unit, int jobs) : unit_(unit), jobs_(jobs) {}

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
    std::map<std::string, Found> found_; ///< By part.
};

} // namespace flmagen
