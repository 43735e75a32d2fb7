// Finds the signals of an activity file that stand for a netlist's nets.
#pragma once

#include "netlist/activity/signal_names.hpp"
#include "netlist/mapped/netlist.hpp"

namespace flmagen {

struct NetSources {
    std::string scope;
    std::size_t line = 0;
    std::vector<std::optional<std::uint32_t>> source; ///< The file's bit for each net.
    std::size_t needed = 0;                           ///< How many nets something reads.
    std::size_t covered = 0;                          ///< How many of those the file has.
    std::string first_missing;
};

/// Finds the scope that holds all the netlist's inputs and the most of its nets, unless `scope`
/// names one. Refuses a file in which no scope fits, or two fit equally well.
NetSources match_nets(const Netlist& netlist, const SignalNames& names, const std::string& scope);

} // namespace flmagen
