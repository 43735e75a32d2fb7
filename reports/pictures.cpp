#include "reports/pictures.hpp"

#include <fmt/format.h>

namespace flmagen {
namespace {

/// More wire segments than this would hide the cells and slow the page down. The limit applies to
/// signal and clock wires separately, so a large layout shows only the clock's.
constexpr std::size_t most_drawn_wires = 40'000;

Floorplan picture_of(const char* title, const std::vector<PlacedCell>& cells,
                     const Report& report) {
    Floorplan plan{title, fmt::format("fJ per {}", operation_name(report))};
    for (const PlacedCell& cell : cells)
        plan.boxes.push_back({cell.name, cell.x_um - cell.width_um / 2,
                              cell.y_um - cell.height_um / 2, cell.width_um, cell.height_um,
                              1000 * cell.energy_pj.value_or(0)});
    return plan;
}

} // namespace

const char* operation_name(const Report& report) {
    return report.cycles_per_vector ? "multiply-add" : "operation";
}

Floorplan placement_picture(const Report& report) {
    return picture_of("The placement that the wires are estimated from, with each cell's energy",
                      report.placement, report);
}

Floorplan layout_picture(const Report& report) {
    if (!report.layout) return {};
    Floorplan plan =
        picture_of("The routed layout, with each cell's energy", report.layout->cells, report);
    plan.wiring = {{.name = "signal wires"}, {.name = "clock wires", .is_bold = true}};
    for (const RoutedWire& wire : report.layout->wires)
        plan.wiring[wire.is_clock ? 1 : 0].lines.push_back(wire.ends_um);
    std::erase_if(plan.wiring, [](const Floorplan::Wiring& wiring) {
        return wiring.lines.empty() || wiring.lines.size() > most_drawn_wires;
    });
    return plan;
}

} // namespace flmagen
