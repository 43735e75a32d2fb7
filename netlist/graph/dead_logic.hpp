// Removes the logic that no output depends on.
#pragma once

#include "netlist/graph/graph.hpp"

#include <functional>
#include <optional>

namespace flmagen {

class Builder;

/// Maps a signal of the old graph, which must have been copied already, to the new graph.
using GraphCopy = std::function<Signal(Signal)>;
/// May build a replacement for a gate's output. If it returns nothing, the gate is copied.
using Substitution = std::function<std::optional<Signal>(Builder&, NodeId, const GraphCopy&)>;

/// An adder with only one output in use becomes plain gates. Nodes keep their order and blocks.
Graph remove_dead_logic(const Graph& graph, const Substitution& substitute = {},
                        const Followed& followed = {});

} // namespace flmagen
