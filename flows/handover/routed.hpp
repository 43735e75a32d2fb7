// Reads a routed unit back, as a netlist with its extracted wires.
#pragma once

#include "flows/implement/mapping.hpp"
#include "netlist/wires/def.hpp"

namespace flmagen {

struct Routed {
    /// With the ports in the order of the netlist that was handed over. The cells that it had keep
    /// their blocks and their multicycle paths.
    Mapped mapped;
    Def def;
};

/// Reads `<stem>.v`, `.spef` and `.def`. The library must have every cell that the flow may add.
Routed read_routed(const std::filesystem::path& stem, const Mapped& handed,
                   std::shared_ptr<const liberty::Library> library);

} // namespace flmagen
