// Writes a gate graph as structural Verilog-2001.
#pragma once

#include "netlist/graph/graph.hpp"

#include <functional>

namespace flmagen {

/// What a block does, for the comment above it.
using BlockNotes = std::function<std::string(const std::string& block)>;

/// The module that stands for an adder, a flip-flop or a clock gate.
std::string helper_module(const std::string& top, Gate gate);

/// `clocked` adds the port clk. `header` becomes a comment.
std::string write_verilog(const Graph& graph, const std::string& top, bool clocked,
                          const std::string& header, const BlockNotes& notes = {});

} // namespace flmagen
