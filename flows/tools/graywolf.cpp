// Every cell is one row high, and as wide as its area calls for. A cell of mean area is square.
// Macros and pad cells stay out of the rows: each of their pins is a point on the edge, as a port
// is. graywolf sees only numbers, so no name of the user's reaches it.
#include "flows/tools/graywolf.hpp"

#include "base/error.hpp"
#include "base/files.hpp"
#include "base/text.hpp"
#include "flows/system/workspace.hpp"
#include "flows/tools/tool.hpp"
#include "netlist/mapped/parts.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <span>

namespace flmagen {
namespace {

constexpr struct Placing {
    int row_height = 400; ///< In graywolf's integer units.
    int grid = 20;        ///< Widths are multiples of twice this.
    /// Nets with more pins are left out: they favour no position, and only slow the annealing.
    std::size_t most_pins = 200;
    /// graywolf cannot make rows from fewer cells, so a smaller design is padded with spare ones.
    std::size_t least_cells = 16;
    /// graywolf's run time grows faster than the cell count, so its effort is divided by
    /// `1 + cells / full_effort_cells`.
    std::size_t full_effort_cells = 700;
} placing;

/// The nets whose length the placer minimizes. `ports` lists those on ports, in port order.
struct PlacedNets {
    explicit PlacedNets(const Netlist& netlist)
        : beside(cells_beside_rows(netlist)), pins(netlist.nets()) {
        for (const Instance& instance : netlist.instances)
            for (const auto* nets : {&instance.inputs, &instance.outputs})
                for (const NetId net : *nets) ++pins[net];
        for (const std::vector<NetId>& bits : {driven_bits(netlist), all_bits(netlist.outputs)})
            for (const NetId net : bits)
                if (net >= first_net && pins[net] > 0) ports.push_back(net);
        for (const NetId net : ports) ++pins[net];
    }
    [[nodiscard]] bool pulls(NetId net) const {
        return net >= first_net && pins[net] > 1 && pins[net] <= placing.most_pins;
    }

    std::vector<bool> beside; ///< For each instance, whether it stays outside the rows.
    std::vector<std::size_t> pins;
    std::vector<NetId> ports;
};

std::string cell_file(const Netlist& netlist, const PlacedNets& nets, double mean_area_um2) {
    std::string text;
    std::string pads;
    std::size_t cells = 0;
    std::size_t pad_count = 0;
    const auto pad = [&](char kind, std::size_t index) {
        pads += fmt::format("pad {0} name {1}{2}\ncorners 4 -{3} -{3} -{3} {3} {3} {3} {3} -{3}\n",
                            pad_count++, kind, index, placing.grid);
    };
    const auto cell = [&](std::size_t index, double share_of_mean) {
        const long half =
            placing.grid *
            std::max(1L, std::lround(share_of_mean * placing.row_height / 2 / placing.grid));
        text += fmt::format("cell {0} c{1}\nleft -{2} right {2} bottom -{3} top {3}\n", cells++,
                            index, half, placing.row_height / 2);
    };
    for (std::uint32_t index = 0; index < netlist.instances.size(); ++index) {
        const Instance& instance = netlist.instances[index];
        const bool beside = nets.beside[index];
        if (!beside && instance.part > 0) continue; // placed with its cell's first part
        if (beside)
            pad('c', index);
        else
            cell(index, instance.cell->area_um2 / mean_area_um2);
        std::set<NetId> joined;
        for (const Instance& part :
             std::span(netlist.instances).subspan(index, beside ? 1 : part_count(netlist, index))) {
            joined.insert(part.inputs.begin(), part.inputs.end());
            joined.insert(part.outputs.begin(), part.outputs.end());
        }
        for (const NetId net : joined)
            if (nets.pulls(net))
                (beside ? pads : text) +=
                    fmt::format("pin name p{0} signal n{0} layer 1 0 0\n", net);
    }
    for (std::size_t index = netlist.instances.size(); cells < placing.least_cells; ++index) {
        cell(index, 1);
        text += "pin name p signal spare layer 1 0 0\n";
    }
    for (std::size_t port = 0; port < nets.ports.size(); ++port) {
        pad('p', port);
        if (nets.pulls(nets.ports[port]))
            pads += fmt::format("pin name p signal n{} layer 1 0 0\n", nets.ports[port]);
    }
    return text + pads;
}

/// graywolf requires a RULES section, but it has no effect because nothing is routed.
std::string parameter_file(std::size_t cells, std::uint64_t seed) {
    return fmt::format(R"(RULES
layer across 0.07 0.03 horizontal
layer up 0.07 0.03 vertical
via between across up
width across {0}
width up {0}
width between {0}
spacing across across {0}
spacing up up {0}
ENDRULES
*vertical_wire_weight : 1.0
*vertical_path_weight : 1.0
*padspacing : variable
*rowSep : 0.0 0
*track.pitch : {0}
*minimum_pad_space : {0}
*gridX : {0}
*gridY : {0}
*gridOffsetX : 0
*gridOffsetY : 0
*graphics.wait : off
*last_chance.wait : off
*random.seed : {1}
TWMC*chip.aspect.ratio : 1.0
TWSC*feedThruWidth : {0} layer 1
TWSC*do.global.route : off
TWSC*ignore_feeds : true
TWSC*call_row_evener : true
TWSC*even_rows_maximally : true
TWSC*fast : {2}
GENR*row_to_tile_spacing : 1
)",
                       placing.grid, 1 + seed % 1'000'000'007,
                       1 + cells / placing.full_effort_cells);
}

} // namespace

Placement place_cells(const Netlist& netlist, std::uint64_t seed) {
    const std::size_t count = netlist.instances.size();
    if (count == 0) return {};
    const PlacedNets nets(netlist);
    double area_um2 = 0;
    std::size_t in_rows = 0;
    for (std::size_t index = 0; index < count; ++index)
        if (const Instance& instance = netlist.instances[index];
            !nets.beside[index] && instance.part == 0) {
            area_um2 += instance.is_physical() ? 0 : instance.cell->area_um2;
            ++in_rows;
        }
    const double mean_area_um2 = in_rows > 0 ? area_um2 / static_cast<double>(in_rows) : 1;
    if (!(mean_area_um2 > 0))
        throw InputError("the library gives its cells no area, so --place cannot place them");
    const Workspace workspace;
    workspace.write("design.cel", cell_file(netlist, nets, mean_area_um2));
    workspace.write("design.par", parameter_file(count, seed));
    const Completion completion = tools::graywolf.run({"-n", "design"}, workspace.path());
    if (!exists(workspace.path() / "design.pl1")) tools::graywolf.fail(completion);

    Placement placement{std::sqrt(mean_area_um2 / utilization), std::vector<Spot>(count)};
    const double unit_um = placement.row_height_um / placing.row_height;
    std::size_t placed = 0;
    for (const std::string& line : split(read_bytes(workspace.path() / "design.pl1"), "\n")) {
        const std::vector<std::string> words = split(line, " \t"); // a name, and two corners
        if (words.size() < 5) continue;
        const auto middle = [&](std::size_t i) {
            return unit_um * (to_real(words[i]).value_or(0) + to_real(words[i + 2]).value_or(0)) /
                   2;
        };
        const auto index = static_cast<std::size_t>(to_integer(words[0].substr(1)).value_or(-1));
        if (words[0][0] == 'p' && index < nets.ports.size())
            placement.ports.emplace_back(nets.ports[index], Spot{middle(1), middle(2)});
        if (words[0][0] != 'c' || index >= count) continue;
        const std::size_t parts =
            nets.beside[index] ? 1 : part_count(netlist, static_cast<std::uint32_t>(index));
        std::ranges::fill(std::span(placement.cells).subspan(index, parts),
                          Spot{middle(1), middle(2)});
        placed += parts;
    }
    if (placed != count) tools::graywolf.fail(completion);
    return placement;
}

} // namespace flmagen
