// Connects the pins of a library cell as an instance in a Verilog file says.
#pragma once

#include "netlist/mapped/netlist.hpp"
#include "netlist/verilog/parser.hpp"

namespace flmagen::verilog {

/// The level of a pin or a net that has one of the supplies' usual names.
std::optional<NetId> supply_level(std::string_view name);
/// Connected, and no supply. `cell` is null if the library lacks it, here and in the next.
bool is_signal_pin(const Connection& connection, const liberty::Cell* cell);
NetId supply_pin_level(std::string_view pin, const liberty::Cell* cell);

/// The cell's instance, or one for each of its parts, of which the first keeps the name. Their nets
/// are the child's bits. `new_bit` gives an open output a bit of its own, by the pin's name.
std::vector<Instance> connect_cell(const Child& child, const Instance& whole, const Location& at,
                                   const std::function<std::uint32_t(const std::string&)>& new_bit);

} // namespace flmagen::verilog
