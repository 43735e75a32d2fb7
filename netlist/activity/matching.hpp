// Finds the signals of an activity file that stand for a netlist's nets.
#pragma once

#include "netlist/activity/signal_names.hpp"
#include "netlist/mapped/netlist.hpp"

namespace flmagen {

struct NetSources {
    std::string scope;
    std::size_t line = 0;
    std::vector<std::optional<std::uint32_t>> source; ///< By net.
    std::size_t needed = 0;                           ///< The nets that something reads.
    std::size_t covered = 0;                          ///< Of those.
    std::string first_missing;
};

/// Finds the scope that holds all the netlist's inputs and the most of its nets, unless `scope`
/// names one. Refuses a file in which none fits, or two fit alike.
NetSources match_nets(const Netlist& netlist, const SignalNames& names, const std::string& scope);

} // namespace flmagen
