// Finds a design's clock, and makes sure that it is the only one.
#pragma once

#include "netlist/mapped/netlist.hpp"

namespace flmagen {

/// Takes the named input, or else the one that the registers' clock pins lead back to. Refuses a
/// register on any other clock.
void find_clock(Netlist& netlist, const std::string& name);

/// The most registers on a path from an input, or nothing if the design keeps state of its own.
std::optional<std::size_t> pipeline_depth(const Netlist& netlist,
                                          const std::vector<std::vector<std::uint32_t>>& groups);

} // namespace flmagen
