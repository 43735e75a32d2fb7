// Chooses which adder cells and flip-flops work on inverted values, so that few inverters remain.
#pragma once

#include "liberty/catalog.hpp"
#include "netlist/graph/graph.hpp"
#include "netlist/graph/techniques.hpp"

namespace flmagen {

/// How a node becomes cells.
enum class Binding : std::uint8_t {
    gates,         ///< Left to ABC.
    cell,          ///< The library's own cell.
    inverted_cell, ///< That cell, with all its inputs and outputs inverted.
};

std::vector<Binding> assign_polarity(const Graph& graph, const liberty::Catalog& catalog,
                                     Techniques techniques = {});

} // namespace flmagen
