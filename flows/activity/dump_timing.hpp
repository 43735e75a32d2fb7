// Finds the clock period of a value change dump from its first cycles.
#pragma once

#include "flows/activity/options.hpp"
#include "netlist/mapped/netlist.hpp"

namespace flmagen {

struct DumpTiming {
    double period_ps = 0;
    double ps_per_unit = 0; ///< The dump's own, unless --freq stretches it.
    /// True if no --freq was given and the dump's times may be step counts, and not real times.
    bool counted_time = false;
    bool holds_every_net = false;

    void stretch_to(double other_ps) {
        ps_per_unit *= other_ps / period_ps;
        period_ps = other_ps;
    }
};

/// Reads enough of the dump's window to find its clock period or, without a clock, the interval
/// between input changes. `period_ps` applies if --freq was given, or if the dump has no plausible
/// time scale.
DumpTiming survey_dump(const RecordingOptions& options, const Netlist& netlist, double period_ps,
                       std::vector<std::string>& warnings);

/// Each clock's period in the dump's time units, or none for a clock that does not run. The design
/// must have a clock.
std::vector<std::optional<double>> dumped_clock_periods(const RecordingOptions& options,
                                                        const Netlist& netlist);

} // namespace flmagen
