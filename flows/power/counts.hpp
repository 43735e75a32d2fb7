// Energy from the toggle counts of a SAIF file.
#pragma once

#include "flows/measure/measure.hpp"
#include "flows/power/power.hpp"
#include "netlist/activity/saif.hpp"

namespace flmagen {

/// A SAIF file that has been matched to a netlist.
struct Counts {
    Counts(const PowerJob& job, const Netlist& netlist);

    Saif saif; ///< Stretched to the period.
    NetSources sources;
    std::uint64_t operations = 0;
    double period_ps = 0; ///< The file's own, unless --freq was given.
};

/// Fills in the report's energy.
void measure_counts(const Counts& counts, const EnergyModel& model, Report& report);

} // namespace flmagen
