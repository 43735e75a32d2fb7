// A lowered design as a gate graph, plus the cells that a graph cannot represent.
#pragma once

#include "flows/implement/mapping.hpp"
#include "flows/rtl/carry_chains.hpp"

namespace flmagen {

/// Flip-flops without set or reset become graph nodes if they are on the clock net that drives most
/// of them. Any other register, and any library cell that the user instantiated, stays outside the
/// graph, with its pins on the graph's input port `from` and output port `to`.
struct RtlGraph {
    RtlGraph(const Netlist& lowered, const liberty::Catalog& catalog, const ChainKinds& kinds = {});

    /// Gives the mapped graph the design's own ports and blocks, and puts the outer cells back.
    /// Each register's origin becomes a net of the lowered design, and its cell takes the name that
    /// it has there.
    void surround(Mapped& mapped, const Netlist& lowered) const;

    struct OuterCell {
        const liberty::Cell* cell;
        std::uint32_t origin;   ///< Its instance in the lowered design.
        std::size_t first_from; ///< Where its outputs start among the graph's input bits.
        std::size_t first_to = 0;
        /// Set if the cell is a register. `output` is an index among the cell's output pins, until
        /// `surround` gives the cell nets.
        std::optional<MappedRegister> held{};
    };

    Graph graph;
    std::vector<OuterCell> outer;
    Chains chains;
    std::size_t clock_to = 0; ///< The output bit of the graph that carries its flip-flops' clock.
    /// The lowered design's instance for each flip-flop of the graph.
    std::map<WireId, std::uint32_t> origins;
    /// The design's block index for each block name in the graph.
    std::map<std::string, std::uint32_t> blocks;
};

/// Breaks combinational loops, which a graph cannot hold. Each loop is cut at a cell that stays
/// outside the graph and has `loop_pins` set.
void open_loops(Netlist& lowered, const liberty::Catalog& catalog);

} // namespace flmagen
