// Compares two netlists that have the same registers, of whatever kind and on whatever clocks.
#pragma once

#include "netlist/mapped/correspondence.hpp"

namespace flmagen {

/// Checks combinational equivalence by simulation. Every stored bit is treated as a further input.
/// The outputs, and each register's clock, data, set and clear, must then agree on random and
/// steered patterns. The registers' origins are nets of `source`, and ports are paired by position.
/// Macros, three-state cells and the cells that close loops are cut points too, and are paired by
/// their origins. Returns the name in `source` of the first output or register that differs.
std::optional<std::string> first_difference(const Netlist& source, const Netlist& mapped,
                                            const std::vector<MappedRegister>& registers);

} // namespace flmagen
