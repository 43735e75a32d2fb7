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
    /// Places the cells, gives each net the load of its length, and estimates the clock tree.
    void place(const liberty::Catalog& catalog);
};

/// What all mappings of a graph share.
class GraphMapper {
public:
    /// `verilog` must be the graph's, as the module `top`. If it is empty, ABC maps the graph
    /// itself and leaves no files. The graph and the catalog must outlive this.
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
    bool uses_yosys_;
};

/// Buffers and sizes netlists of one design, and tells which of them is the best.
struct Sizer {
    /// Of two netlists that meet the clock, the better costs less. Otherwise it misses by less.
    struct Merit {
        double slack_ps = 0;
        double cost_fj = 0; ///< Energy and weighted area, for each cycle.

        [[nodiscard]] bool beats(const Merit& other) const {
            return std::pair(std::max(0.0, -slack_ps), cost_fj) <
                   std::pair(std::max(0.0, -other.slack_ps), other.cost_fj);
        }
    };

    const liberty::Catalog& catalog;
    Trace trace;        ///< Weighs the nets.
    double area_weight; ///< In fJ for each um2.
    Techniques techniques;
    bool gives_up = false; ///< As in a SizingRequest.

    /// Returns the slack by flmagen's own timing. A netlist that has been placed gets no buffer and
    /// loses none.
    double size(Mapped& mapped) const;
    /// The same, with the cost, which takes a simulation.
    Merit size_and_rate(Mapped& mapped) const;
};

} // namespace flmagen
