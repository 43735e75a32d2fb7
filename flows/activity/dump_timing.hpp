// The pace of a value change dump, from its first cycles.
#pragma once

#include "flows/activity/options.hpp"
#include "netlist/mapped/netlist.hpp"

namespace flmagen {

struct DumpTiming {
    double period_ps = 0;
    double ps_per_unit = 0; ///< The dump's own, unless --freq stretches it.
    /// Whether no --freq was given, and its times may merely count steps.
    bool counted_time = false;
    bool holds_every_net = false;

    void stretch_to(double other_ps) {
        ps_per_unit *= other_ps / period_ps;
        period_ps = other_ps;
    }
};

/// Reads enough of the dump's window to know its clock, or without one the pace of its inputs.
/// `period_ps` applies where --freq was given, or the dump has no sensible time scale.
DumpTiming survey_dump(const RecordingOptions& options, const Netlist& netlist, double period_ps,
                       std::vector<std::string>& warnings);

/// Of each clock of a design that has some, in the dump's units; none if it does not run.
std::vector<std::optional<double>> dumped_clock_periods(const RecordingOptions& options,
                                                        const Netlist& netlist);

} // namespace flmagen
