// A lowered design as a gate graph, with the cells that no graph can hold set around it.
#pragma once

#include "flows/implement/mapping.hpp"
#include "flows/rtl/carry_chains.hpp"

namespace flmagen {

/// Plain flip-flops on the net that clocks most of them are nodes. Any other register, and any
/// library cell that the user instantiated, stays outside, with its pins on the graph's two ports.
struct RtlGraph {
    RtlGraph(const Netlist& lowered, const liberty::Catalog& catalog, const ChainKinds& kinds = {});

    /// Gives the mapped graph the design's own ports and blocks, and puts the outer cells back. The
    /// registers' origins become nets of the lowered design, and their cells get its names.
    void surround(Mapped& mapped, const Netlist& lowered) const;

    struct OuterCell {
        const liberty::Cell* cell;
        std::uint32_t origin;   ///< Its instance in the lowered design.
        std::size_t first_from; ///< Of its outputs, among the graph's input bits.
        std::size_t first_to = 0;
        /// Of a register. Its output counts among the cell's, until that has nets.
        std::optional<MappedRegister> held{};
    };

    Graph graph;
    std::vector<OuterCell> outer;
    Chains chains;
    std::size_t clock_to = 0;                ///< The nodes' clock, among the graph's output bits.
    std::map<WireId, std::uint32_t> origins; ///< The instances of the graph's flip-flops.
    std::map<std::string, std::uint32_t> blocks; ///< The design's block for each of the graph's.
};

/// A graph holds no combinational loop, so each gets a cell outside it, which has `loop_pins`.
void open_loops(Netlist& lowered, const liberty::Catalog& catalog);

} // namespace flmagen
