// The Switching Activity Interchange Format, in and out.
#pragma once

#include "base/input.hpp"
#include "netlist/activity/signal_names.hpp"
#include "netlist/sim/activity.hpp"

namespace flmagen {

std::string write_saif(const Netlist& netlist, const Activity& activity);

struct Saif {
    static constexpr std::size_t max_file_bytes = std::size_t{2} << 30;

    struct Counts {
        std::uint64_t toggles = 0;
        double high_ps = 0;
        double unknown_share = 0; ///< Of the time.
    };

    double duration_ps = 0;
    SignalNames names;
    std::vector<Counts> counts; ///< By source.
};

Saif read_saif(const TextStream& stream);

/// Counts do not say which input moved an output, or in what state. So internal energy and leakage
/// are weighted by the states' probabilities, as if a cell's inputs were independent.
Activity activity_from_counts(const CellTables& tables, const Saif& saif,
                              const NetSources& sources);

} // namespace flmagen
