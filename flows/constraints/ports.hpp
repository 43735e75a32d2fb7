// A design's inputs as flags name them, and the ranges and resets that flags give them.
#pragma once

#include "gen/formats/port.hpp"
#include "netlist/mapped/constraints.hpp"

namespace flmagen {

/// The index of an input port. Refuses an unknown name as a bad value of `flag`.
std::size_t input_named(const Netlist& netlist, const std::string& name, const char* flag);
/// Whether the name is that of one bit of an input, such as io[3], and not of a whole port.
bool is_bit_of_bus(const Netlist& netlist, const std::string& name);
bool is_named_like_reset(const std::string& name);
/// The port as one that takes integers.
PortSpec spec_of(const NetPort& port);

/// The place among the inputs' bits of a port of one bit, or of a bit such as io[3].
std::optional<std::size_t> find_input_bit(const Netlist& netlist, const std::string& name);

/// PORT=VALUE or PORT=LOW..HIGH
InputRange parse_range(const std::string& text, const Netlist& netlist);
/// PORT or PORT=LEVEL
Reset parse_reset(const std::string& text, const Netlist& netlist);

} // namespace flmagen
