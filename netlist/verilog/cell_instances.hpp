// Connects the pins of a library cell as an instance in a Verilog file says.
#pragma once

#include "netlist/mapped/netlist.hpp"
#include "netlist/verilog/parser.hpp"

namespace flmagen::verilog {

/// Returns 0 for a usual name of a ground pin or net, such as VSS, and 1 for a power name, such as
/// VDD.
std::optional<NetId> supply_level(std::string_view name);
/// Whether the pin is connected, and is not a power or ground pin. `cell` is null if the library
/// lacks it.
bool is_signal_pin(const Connection& connection, const liberty::Cell* cell);
/// Returns 0 for a ground pin and 1 for a power pin. `cell` is null if the library lacks it.
NetId supply_pin_level(std::string_view pin, const liberty::Cell* cell);

/// Returns the cell's instance, or one instance per part if the cell is split into parts. The first
/// part keeps the name. The instances hold the child's bit numbers in place of nets. `new_bit` is
/// called with the pin's name to allocate a bit for each unconnected output.
std::vector<Instance> connect_cell(const Child& child, const Instance& whole, const Location& at,
                                   const std::function<std::uint32_t(const std::string&)>& new_bit);

} // namespace flmagen::verilog
