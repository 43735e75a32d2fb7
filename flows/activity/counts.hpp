// Energy from the toggle counts of a SAIF file.
#pragma once

#include "flows/activity/options.hpp"
#include "flows/measure/measure.hpp"
#include "netlist/activity/saif.hpp"

namespace flmagen {

/// A SAIF file, with the operations that it holds. Only the design's ports are needed for that.
struct Counts {
    Counts(const RecordingOptions& options, const Netlist& netlist);

    Saif saif; ///< Stretched to the period.

    std::uint64_t operations = 0;
    /// Of each clock that runs, as a share of the whole time.
    std::vector<std::optional<double>> clock_periods;
    double period_ps = 0; ///< The file's own, unless --freq was given.
};

/// Refuses a file that lacks a net.
std::unique_ptr<ActivitySource> counted_activity(const RecordingOptions& options,
                                                 const EnergyModel& model, const Counts& counts);

} // namespace flmagen
