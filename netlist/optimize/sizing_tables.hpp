// A cell's summary with all its tables resampled onto shared axes, so that one search for a slew or
// a load serves every table.
#pragma once

#include "liberty/summary.hpp"

namespace flmagen::sizing {

/// No table is empty. The tables of idle energy have a single column, at zero load.
struct SharedGrid : liberty::Summary {
    explicit SharedGrid(const liberty::Cell& cell);

    std::vector<float> slews_ps{0};
    std::vector<std::vector<float>> loads_ff; ///< The load axis of each output.
};

} // namespace flmagen::sizing
