// Reads a Verilog number, such as 8'hx5, as bits.
#pragma once

#include "base/error.hpp"
#include "netlist/verilog/parser.hpp"

namespace flmagen::verilog {

/// Each bit is 0, 1 or `floating`. An unsized number has 32 bits.
Bits constant_bits(std::string_view token, const Location& at);

} // namespace flmagen::verilog
