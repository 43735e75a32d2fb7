// Writes a gate graph as structural Verilog-2001.
#pragma once

#include "netlist/graph/graph.hpp"
#include "netlist/verilog/preamble.hpp"

namespace flmagen {

/// The name of the module that implements an adder, a flip-flop or a clock gate.
std::string helper_module(const std::string& top, Gate gate);

/// `clocked` adds the port clk.
std::string write_verilog(const Graph& graph, const std::string& top, bool clocked,
                          const Preamble& preamble = {});

} // namespace flmagen
