#include "netlist/wires/placement.hpp"

#include "netlist/mapped/parts.hpp"

#include <algorithm>
#include <cmath>

namespace flmagen {
namespace {

/// On random points, the rectilinear Steiner minimum tree has about this fraction of the length of
/// the minimum spanning tree.
constexpr double branching_gain = 0.88;
/// A Steiner tree through n random points in an area A is about this times sqrt(n A) long.
constexpr double scattered_length = 0.71;
/// The spanning tree takes quadratic time, so a net with more pins than this, such as a large
/// design's clock, is estimated with `scattered_length`.
constexpr std::size_t most_spanned_pins = 4096;

/// Prim's algorithm.
double spanning_length_um(std::vector<Spot> spots) {
    std::vector<double> nearest_um(spots.size(), HUGE_VAL);
    double length_um = 0;
    while (spots.size() > 1) {
        const Spot joined = spots.back();
        spots.pop_back();
        nearest_um.pop_back();
        for (std::size_t i = 0; i < spots.size(); ++i)
            nearest_um[i] = std::min(nearest_um[i], std::abs(spots[i].x_um - joined.x_um) +
                                                        std::abs(spots[i].y_um - joined.y_um));
        const std::size_t next = std::ranges::min_element(nearest_um) - nearest_um.begin();
        length_um += nearest_um[next];
        std::swap(spots[next], spots.back());
        std::swap(nearest_um[next], nearest_um.back());
    }
    return length_um;
}

} // namespace

std::vector<bool> cells_beside_rows(const Netlist& netlist) {
    // An eight-bit flip-flop has about 30 times the area of an inverter, and a pad over 1,000.
    constexpr double most_area_ratio = 200;
    double least_um2 = HUGE_VAL;
    for (const auto& [name, cell] : netlist.library->cells)
        if (cell.area_um2 > 0 && !cell.outputs.empty())
            least_um2 = std::min(least_um2, cell.area_um2);
    std::vector<bool> beside;
    for (const Instance& instance : netlist.instances)
        beside.push_back(instance.cell->kind == liberty::Cell::Kind::macro ||
                         whole_cell(netlist, instance).area_um2 > most_area_ratio * least_um2);
    return beside;
}

double tree_length_um(const std::vector<Spot>& spots) {
    if (spots.size() < 2) return 0;
    const auto [left, right] = std::ranges::minmax(spots, {}, &Spot::x_um);
    const auto [bottom, top] = std::ranges::minmax(spots, {}, &Spot::y_um);
    const double width_um = right.x_um - left.x_um;
    const double height_um = top.y_um - bottom.y_um;
    // The half-perimeter wire length is exact for up to three pins, and a lower bound beyond.
    if (spots.size() <= 3) return width_um + height_um;
    return std::max(width_um + height_um,
                    spots.size() <= most_spanned_pins
                        ? branching_gain * spanning_length_um(spots)
                        : scattered_length *
                              std::sqrt(static_cast<double>(spots.size()) * width_um * height_um));
}

std::vector<double> wire_lengths_um(const Netlist& netlist, const Placement& placement) {
    std::vector<std::vector<Spot>> spots(netlist.nets());
    for (std::size_t index = 0; index < netlist.instances.size(); ++index)
        for (const auto* nets :
             {&netlist.instances[index].inputs, &netlist.instances[index].outputs})
            for (const NetId net : *nets) spots[net].push_back(placement.cells[index]);
    for (const auto& [net, spot] : placement.ports) spots[net].push_back(spot);
    std::vector<double> lengths_um(netlist.nets());
    for (NetId net = first_net; net < netlist.nets(); ++net)
        lengths_um[net] = tree_length_um(spots[net]);
    return lengths_um;
}

} // namespace flmagen
