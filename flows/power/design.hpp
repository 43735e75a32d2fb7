// The design that `flmagen power` is given, and its constraints.
#pragma once

#include "flows/library/cells.hpp"
#include "flows/power/job.hpp"

#include <filesystem>

namespace flmagen {

/// RTL comes back lowered to generic gates. Combinational loops are marked.
Netlist read_design(const PowerJob& job, const Cells& cells);

/// Refuses a cell that lacks timing or power tables, which would otherwise count as having no delay
/// or no energy.
void require_tables(const Netlist& netlist);

/// Collects the constraints from the SDC file, the generated modules' attributes and the flags.
/// Also marks the design's clocks, and adds the files that the SDC file sources to `inputs`.
Constraints constraints_of(const PowerJob& job, Netlist& design, const Cells& cells, Report& report,
                           std::vector<std::filesystem::path>& inputs);

} // namespace flmagen
