// A cell's tables averaged over states and directions, for passes that weigh many choices.
#pragma once

#include "liberty/library.hpp"

namespace flmagen::liberty {

struct Summary {
    struct Path {
        Table delay_ps; ///< Empty if the input does not move the output.
        Table slew_ps;
        Table energy_fj;
    };

    explicit Summary(const Cell& cell);

    std::vector<std::vector<Path>> paths; ///< By output, then input.
    std::vector<Table> idle_energy_fj;    ///< Of each input's transitions that move no output.
    double leakage_pw = 0;
    std::vector<std::pair<int, int>> symmetric_inputs;
};

} // namespace flmagen::liberty
