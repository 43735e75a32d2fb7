// A cell's tables averaged over states and directions, for passes that weigh many choices.
#pragma once

#include "liberty/library.hpp"

namespace flmagen::liberty {

struct Summary {
    struct Path {
        Table delay_ps; ///< Empty if the input cannot toggle the output.
        Table slew_ps;
        Table energy_fj;
    };

    explicit Summary(const Cell& cell);

    std::vector<std::vector<Path>> paths; ///< Indexed by output, and then by input.
    /// For each input, the energy of a transition that toggles no output. For a clock pin it covers
    /// every transition.
    std::vector<Table> idle_energy_fj;
    double leakage_pw = 0;
    std::vector<std::pair<int, int>> symmetric_inputs;
};

} // namespace flmagen::liberty
