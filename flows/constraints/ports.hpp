// Looks up a design's inputs by name, and parses the values of --range and --reset.
#pragma once

#include "gen/formats/port.hpp"
#include "netlist/mapped/constraints.hpp"

namespace flmagen {

/// The index of an input port. Refuses an unknown name as a bad value of `flag`.
std::size_t input_named(const Netlist& netlist, const std::string& name, const char* flag);
/// Whether the name is that of one bit of an input, such as io[3], and not of a whole port.
bool is_bit_of_bus(const Netlist& netlist, const std::string& name);
bool is_named_like_reset(const std::string& name);
/// A PortSpec that reads the port's values as plain integers.
PortSpec spec_of(const NetPort& port);

/// The index among all input bits of a one-bit port, or of a bus bit such as io[3].
std::optional<std::size_t> find_input_bit(const Netlist& netlist, const std::string& name);

/// Parses PORT=VALUE or PORT=LOW..HIGH.
InputRange parse_range(const std::string& text, const Netlist& netlist);
/// Parses PORT or PORT=LEVEL. Without a level, the port's name decides it.
Reset parse_reset(const std::string& text, const Netlist& netlist);

} // namespace flmagen
