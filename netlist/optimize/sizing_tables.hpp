// A cell's summary with all tables on one grid, so that a slew or a load is located once for all.
#pragma once

#include "liberty/summary.hpp"

namespace flmagen::sizing {

/// No table is empty here, and those of idle energy have one column, at no load.
struct SharedGrid : liberty::Summary {
    explicit SharedGrid(const liberty::Cell& cell);

    std::vector<float> slews_ps{0};
    std::vector<std::vector<float>> loads_ff; ///< By output.
};

} // namespace flmagen::sizing
