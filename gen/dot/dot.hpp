// Puts a dot unit together from its parts.
#pragma once

#include "gen/dot/parts.hpp"
#include "gen/units/operands.hpp"

namespace flmagen {

inline constexpr int max_lanes = 64;

/// The parameters that all dot units share: the number of lanes, and the vectors that the unit is
/// tuned for.
struct DotParameters {
    int lanes = 1;
    int terms = 128;
    StimulusParameters stimulus{};
    bool scaled = false; ///< Whether each vector is scaled to the largest word of its format.

    void bind(FlagBinder& flags);
    /// Binds --scaled, for the formats in which scaling is optional.
    void bind_scaled(FlagBinder& flags);
};

/// The whole unit. `settings` are the parameters of its parts.
Unit dot(const DotParts& parts, const DotParameters& shape, Settings settings);

} // namespace flmagen
