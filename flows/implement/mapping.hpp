// Maps a graph to cells, and picks the best of several mappings.
#pragma once

#include "flows/tools/yosys.hpp"
#include "netlist/mapped/correspondence.hpp"
#include "netlist/mapped/timing.hpp"
#include "netlist/sim/rows.hpp"
#include "netlist/wires/placement.hpp"

namespace flmagen {

/// A mapped netlist, with the constraints, registers and placement that refer to its nets and
/// cells.
struct Mapped {
    Netlist netlist;
    Constraints constraints;
    std::vector<MappedRegister> registers{};
    Placement placement{}; ///< Empty unless the wire loads come from a placement.

    /// The initial levels that make every register logically zero. A cell that holds the inverted
    /// value starts at 1.
    [[nodiscard]] StartLevels start() const;
    /// Translates the design's constraints to this netlist. `source` names registers by their
    /// origins in the design, and their pins by role, such as clock or data.
    void adopt(const Constraints& source);
    /// Places the cells, sets each net's wire load from its length, and estimates the clock tree.
    void place(const liberty::Catalog& catalog);
};

/// Maps one graph to cells, and holds the preparation that all its mappings share.
class GraphMapper {
public:
    /// `verilog` must be the graph's, as the module `top`. If it is empty, ABC maps the graph
    /// itself and leaves no files. The graph and the catalog must outlive this.
    GraphMapper(const Graph& graph, const std::string& top, const std::string& verilog,
                const liberty::Catalog& catalog, Techniques techniques, int jobs);

    /// Each cell of the result is assigned to its block. The netlist is neither buffered nor sized,
    /// and only registers and adders have names. Yosys's files stay in the workspace.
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
    /// Ranks netlists. If both meet the clock, the lower cost wins; otherwise the smaller timing
    /// violation does.
    struct Merit {
        double slack_ps = 0;
        double cost_fj = 0; ///< Energy and weighted area, for each cycle.

        [[nodiscard]] bool beats(const Merit& other) const {
            return std::pair(std::max(0.0, -slack_ps), cost_fj) <
                   std::pair(std::max(0.0, -other.slack_ps), other.cost_fj);
        }
    };

    const liberty::Catalog& catalog;
    Trace trace;        ///< The stimulus whose toggle rates weight the nets.
    double area_weight; ///< In fJ for each um2.
    Techniques techniques;
    bool gives_up = false; ///< Whether sizing stops early when the clock is out of reach.

    /// Returns the slack from flmagen's own timer. A netlist that has been placed is only resized:
    /// no buffer is added or removed.
    double size(Mapped& mapped) const;
    /// Like `size`, and also finds the cost, which takes a simulation.
    Merit size_and_rate(Mapped& mapped) const;
};

} // namespace flmagen
