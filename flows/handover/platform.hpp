// The platforms of OpenROAD-flow-scripts whose cells flmagen knows.
#pragma once

#include "liberty/catalog.hpp"

namespace flmagen {

struct Platform {
    const char* name;
    const char* cell_pattern; ///< Matches the names of its cells.
    /// Each corner's voltage, and the line of config.mk that picks it, if it needs one.
    std::vector<std::pair<double, const char*>> corners;
    double time_unit_ps;
    double least_side_um; ///< Of a core that holds one pair of power straps in each direction.
    double pin_pitch_um;  ///< On the die's edge.
    double margin_um;     ///< Between the core and that edge.
    int utilization;      ///< The percentage of the core that cells fill, and that still routes.
    const char* librelane_pdk = nullptr; ///< Null if LibreLane has none, as is the next.
    const char* librelane_cells = nullptr;
};

/// Where a unit goes. A library that is no platform's own gets ASAP7 as a stand-in.
struct Destination {
    explicit Destination(const liberty::Catalog& catalog);

    const Platform* platform;
    bool has_own_cells = false; ///< Whether the platform has the library, at its corner.
    std::string corner_line;
};

} // namespace flmagen
