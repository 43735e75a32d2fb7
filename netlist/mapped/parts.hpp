// A macro or a wide cell as its user knows it, though a netlist has an instance for each part.
#pragma once

#include "netlist/mapped/netlist.hpp"

namespace flmagen {

/// The cell that the instance is, or is a part of.
const liberty::Cell& whole_cell(const Netlist& netlist, const Instance& instance);
/// The instances from this one on that make up its cell: 1 unless it is the first of several parts.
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

/// The pins that a name of the library, such as D[3], stands for in the cell that starts at
/// `first`. The one that drives the net, or else the one that loads it, comes first.
std::vector<CellPin> pins_named(const Netlist& netlist, std::uint32_t first, std::string_view name);
/// The instance's and the pin's name as the user writes them, as in ram/D[3].
std::string written_name(const Netlist& netlist, CellPin pin);

/// Puts all parts that share a pin back on one net, where buffering has come between them.
void join_parts(Netlist& netlist);

} // namespace flmagen
