// Energy from the toggle counts of a SAIF file.
#pragma once

#include "flows/activity/options.hpp"
#include "flows/measure/measure.hpp"
#include "netlist/activity/saif.hpp"

namespace flmagen {

/// A SAIF file, and the number of operations that it covers. Finding that number needs only the
/// design's ports.
struct Counts {
    Counts(const RecordingOptions& options, const Netlist& netlist);

    Saif saif; ///< Its times are scaled to `period_ps` per operation.

    std::uint64_t operations = 0;
    /// Each clock's period as a fraction of the file's duration; none if the clock never toggles.
    std::vector<std::optional<double>> clock_periods;
    double period_ps = 0; ///< The file's own, unless --freq was given.
};

/// Refuses a file that lacks a net.
std::unique_ptr<ActivitySource> counted_activity(const RecordingOptions& options,
                                                 const EnergyModel& model, const Counts& counts);

} // namespace flmagen
