// Settles which clocks a design has, and how fast each runs.
#pragma once

#include "flows/constraints/options.hpp"
#include "flows/constraints/sdc_reader.hpp"
#include "reports/report.hpp"

namespace flmagen {

/// Marks as clocks the inputs that --clock and the SDC file name, and those that any other register
/// needs. Returns the SDC file's constraints, with every clock listed and the main clock's period
/// set.
Constraints settle_clocks(Netlist& design, const ClockOptions& options, SdcFile sdc,
                          double default_mhz, std::vector<std::string>& warnings);

/// Sets the periods of the clocks other than the main one from a VCD or SAIF file. Only the ratios
/// of `periods` matter, so they may be in any one unit.
void follow_recorded_clocks(Constraints& constraints, const Netlist& design,
                            const std::vector<std::optional<double>>& periods);

/// Whether flmagen is free to choose the frequency: the main clock has the default, and every other
/// clock has the default or takes its frequency from the activity file.
bool clocks_are_free(const Constraints& constraints);

/// The clock net's name. A clock from a macro is named after the macro's output, and not after the
/// hidden net that drives it in simulation.
std::string name_of_clock(const Netlist& design, NetId net);

/// One entry for each clock that Connectivity finds. The energy is not filled in.
std::vector<ClockReport> describe_clocks(const Netlist& netlist, const Constraints& constraints);

} // namespace flmagen
