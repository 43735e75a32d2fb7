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
    /// Takes constraints that name the registers by their origins, and their pins by their roles.
    void adopt(const Constraints& source);
    /// Places the cells, and gives each net the load of its length.
    void place();
};

/// What all mappings of a graph share.
class GraphMapper {
public:
    /// `verilog` must be the graph's, as the module `top`. The graph and the catalog must outlive
    /// this.
    GraphMapper(const Graph& graph, const std::string& top, const std::string& verilog,
                const liberty::Catalog& catalog, Techniques techniques, int jobs);

    /// The cells have their blocks, but are neither buffered nor sized, and only registers and
    /// adders have names. Yosys's files stay in the workspace.
    [[nodiscard]] Mapped map(Mapping mapping, Workspace& workspace) const;

private:
    const Graph& graph_;
    const liberty::Catalog& catalog_;
    std::vector<Binding> bindings_;
    SynthesisFiles files_;
};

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
