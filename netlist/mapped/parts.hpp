// A netlist splits a macro or a wide cell into several instances, its parts. These functions
// present it as the one cell that the user knows.
#pragma once

#include "netlist/mapped/netlist.hpp"

namespace flmagen {

/// The cell that the instance is, or is a part of.
const liberty::Cell& whole_cell(const Netlist& netlist, const Instance& instance);
/// The number of instances that make up the cell starting at `first`. It is 1 unless the cell has
/// several parts.
std::uint32_t part_count(const Netlist& netlist, std::uint32_t first);

/// A pin of an instance, whose outputs are numbered after its inputs.
struct CellPin {
    std::uint32_t instance;
    std::uint32_t number;

    [[nodiscard]] bool is_input(const Netlist& netlist) const {
        return number < netlist.instances[instance].inputs.size();
    }
    [[nodiscard]] const liberty::Pin& pin(const Netlist& netlist) const;
    [[nodiscard]] NetId net(const Netlist& netlist) const;
};

/// The pins of the parts that a library pin name, such as D[3], stands for in the cell that starts
/// at `first`. The pin that drives the net comes first, or else the one that loads it.
std::vector<CellPin> pins_named(const Netlist& netlist, std::uint32_t first, std::string_view name);
/// The instance's and the pin's name as the user writes them, as in ram/D[3].
std::string written_name(const Netlist& netlist, CellPin pin);

/// Reconnects all parts that share a pin to one net, where buffering has separated them.
void join_parts(Netlist& netlist);

} // namespace flmagen
