// The passes that each effort runs, in order.
#pragma once

#include "netlist/optimize/levels.hpp"
#include "netlist/optimize/pass.hpp"

namespace flmagen::optimize {

struct Step {
    std::string name;
    PassMaker make;
    PassKnobs knobs;
    /// Its time for each cell and cycle, against that of the pass on pins. It paces the progress.
    double work = 1;
};

struct Schedule {
    std::vector<Step> steps;
    double most_area_ratio = HUGE_VAL; ///< To the area before.

    /// Only the steps that leave every cell in its place and on its nets, as a placement needs.
    [[nodiscard]] Schedule in_place() const;
};

/// `quick` has no steps.
Schedule schedule_of(Effort effort);

} // namespace flmagen::optimize
