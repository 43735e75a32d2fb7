// Reads where the cells and wires of a routed design lie, from the DEF file that OpenROAD writes.
#pragma once

#include "netlist/wires/placement.hpp"

namespace flmagen {

struct Def {
    struct Segment {
        Spot from;
        Spot to;
        bool is_clock = false;
    };

    double row_height_um = 0;
    std::map<std::string, Spot> corners; ///< Each cell's lower left corner, by its name.
    std::vector<Segment> segments;       ///< The wires of the signal and clock nets.

    [[nodiscard]] double length_um() const;
};

/// Throws InputError if the text lacks the units, the rows or its end.
Def read_def(std::string_view text);

} // namespace flmagen
