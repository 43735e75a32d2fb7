// Maps a graph to cells, and picks the best of several mappings.
#pragma once

#include "flows/tools/yosys.hpp"
#include "netlist/mapped/correspondence.hpp"
#include "netlist/mapped/timing.hpp"
#include "netlist/sim/rows.hpp"
#include "netlist/wires/placement.hpp"

namespace flmagen {

/// A netlist, with what has to stay with it.
struct Mapped {
    Netlist netlist;
    Constraints constraints;
    std::vector<MappedRegister> registers{};
    Placement placement{}; ///< Empty unless the wires come from one.

    /// Each register at zero, whichever way its cell holds that.
    [[nodiscard]] StartLevels start() const;
    /// Takes constraints that name the registers by their origins.
    void adopt(const Constraints& source);
    /// Places the cells, and gives each net the load of its length.
    void place();
};

/// Reads `<top>.v` in the workspace, which must be the graph's Verilog. The cells have their
/// blocks, but are neither buffered nor sized, and only registers and adders have names.
Mapped map_graph(const Graph& graph, const std::string& top, const liberty::Catalog& catalog,
                 Mapping mapping, Techniques techniques, Workspace& workspace);

struct BestMapping {
    std::size_t index;
    double slack_ps;
};

/// Buffers and sizes the netlists in place, with `trace` to weigh the nets. Of those that meet the
/// clock the best costs least in energy and in area, at `area_weight` fJ for each um2. If none
/// does, it misses by least. A netlist that has been placed gets no buffer and loses none.
BestMapping size_and_choose(std::vector<Mapped>& candidates, const liberty::Catalog& catalog,
                            const Trace& trace, double area_weight, Techniques techniques,
                            int jobs);

} // namespace flmagen
