// Compares two netlists that have the same registers, of whatever kind and on whatever clocks.
#pragma once

#include "netlist/mapped/correspondence.hpp"

namespace flmagen {

/// Every stored bit is taken as a further input. The outputs, and each register's clock, data, set
/// and clear, must then agree on random and steered values. The origins are nets of `source`, and
/// ports pair by position. Macros, three-state cells and the cells that close loops are opened as
/// registers are, and pair by their origins. Returns the first output or register that differs, by
/// its name there.
std::optional<std::string> first_difference(const Netlist& source, const Netlist& mapped,
                                            const std::vector<MappedRegister>& registers);

} // namespace flmagen
