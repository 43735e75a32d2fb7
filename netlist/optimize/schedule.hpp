// The passes that each effort runs, in order.
#pragma once

#include "netlist/optimize/levels.hpp"
#include "netlist/optimize/pass.hpp"

namespace flmagen::optimize {

struct Step {
    std::string name;
    PassMaker make;
    PassKnobs knobs;
    /// The step's run time per cell and cycle, relative to `pins_and_sizes`. It is used only to
    /// report progress.
    double work = 1;
};

struct Schedule {
    std::vector<Step> steps;
    double most_area_ratio = HUGE_VAL; ///< The limit on area, as a ratio to the initial area.

    /// This schedule with only the steps that keep every cell in its place and on its nets, as a
    /// placed netlist needs.
    [[nodiscard]] Schedule in_place() const;
};

/// `quick` has no steps.
Schedule schedule_of(Effort effort);

} // namespace flmagen::optimize
