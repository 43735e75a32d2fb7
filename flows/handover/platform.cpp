#include "flows/handover/platform.hpp"

#include "base/text.hpp"

#include <cmath>

namespace flmagen {
namespace {

/// The least sides follow from the offsets and pitches of the straps in each platform's power grid,
/// with a row to spare.
const std::vector<Platform>& platforms() {
    static const std::vector<Platform> known = {
        {.name = "asap7",
         .cell_pattern = "*_ASAP7_75t_R",
         .corners = {{0.7, "export CORNER = TC\n"},
                     {0.77, "export CORNER = BC\n"},
                     {0.63, "export CORNER = WC\n"}},
         .time_unit_ps = 1,
         .least_side_um = 4,
         .pin_pitch_um = 0.1,
         .margin_um = 1,
         .utilization = 52},
        {.name = "sky130hd",
         .cell_pattern = "sky130_fd_sc_hd__*",
         .corners = {{1.8, ""}},
         .time_unit_ps = 1000,
         .least_side_um = 35,
         .pin_pitch_um = 1.4,
         .margin_um = 3,
         .utilization = 50,
         .librelane_pdk = "sky130A",
         .librelane_cells = "sky130_fd_sc_hd"},
        {.name = "ihp-sg13g2",
         .cell_pattern = "sg13g2_*",
         .corners = {{1.2, ""},
                     {1.08, "export LIB_FILES = $(SLOW_LIB_FILES)\n"},
                     {1.32, "export LIB_FILES = $(FAST_LIB_FILES)\n"}},
         .time_unit_ps = 1000,
         .least_side_um = 62,
         .pin_pitch_um = 1,
         .margin_um = 17.5,
         .utilization = 55,
         .librelane_pdk = "ihp-sg13g2",
         .librelane_cells = "sg13g2_stdcell"}};
    return known;
}

} // namespace

Destination::Destination(const liberty::Catalog& catalog)
    : platform(&platforms().front()), corner_line(platform->corners.front().second) {
    constexpr double same_voltage_v = 0.005;
    for (const Platform& known : platforms()) {
        if (!matches_pattern(known.cell_pattern, catalog.flip_flop.cell->name)) continue;
        platform = &known;
        corner_line = known.corners.front().second;
        for (const auto& [voltage, line] : known.corners)
            if (std::abs(voltage - catalog.library->voltage_v) < same_voltage_v) {
                has_own_cells = true;
                corner_line = line;
            }
    }
}

} // namespace flmagen
