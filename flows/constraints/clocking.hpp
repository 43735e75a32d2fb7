// Settles which clocks a design has, and how fast each runs.
#pragma once

#include "flows/constraints/options.hpp"
#include "flows/constraints/sdc_reader.hpp"
#include "reports/report.hpp"

namespace flmagen {

/// Marks as clocks the inputs that --clock and the SDC file name, and those that any other register
/// needs. Returns the file's constraints with all of them listed, and the main one's period.
Constraints settle_clocks(Netlist& design, const ClockOptions& options, SdcFile sdc,
                          double default_mhz, std::vector<std::string>& warnings);

/// Gives the other clocks the pace that a recording has for them. The periods are in any one unit.
void follow_recorded_clocks(Constraints& constraints, const Netlist& design,
                            const std::vector<std::optional<double>>& periods);

/// Whether nothing has set a frequency, other than a recording beside the main clock's.
bool clocks_are_free(const Constraints& constraints);

/// A macro's output has its own name, and not its hidden net's.
std::string name_of_clock(const Netlist& design, NetId net);

/// One entry for each of the wiring's clocks, without its energy.
std::vector<ClockReport> describe_clocks(const Netlist& netlist, const Constraints& constraints);

} // namespace flmagen
