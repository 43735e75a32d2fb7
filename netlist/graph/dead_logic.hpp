// Removes what no output depends on.
#pragma once

#include "netlist/graph/graph.hpp"

#include <functional>
#include <optional>

namespace flmagen {

class Builder;

/// Gives the copy of a signal that has been copied already.
using GraphCopy = std::function<Signal(Signal)>;
/// May build a gate's output in another way.
using Substitution = std::function<std::optional<Signal>(Builder&, NodeId, const GraphCopy&)>;

/// An adder that has only one output in use becomes plain gates. Order and blocks are kept.
Graph remove_dead_logic(const Graph& graph, const Substitution& substitute = {},
                        const Followed& followed = {});

} // namespace flmagen
