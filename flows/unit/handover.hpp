// What a generated unit's users get beside its Verilog: a testbench, and the files for other flows.
#pragma once

#include "flows/tools/testbench.hpp"
#include "flows/unit/generated.hpp"

namespace flmagen {

Harness harness_of(const Job& job, const Unit& unit, const Design& design);

/// Call this after the report has the unit's structure. `mapped` is null if the run stops at the
/// Verilog.
void keep_files_for_flows(Report& report, const Job& job, const Unit& unit,
                          const GeneratedUnit& generated, const Mapped* mapped, const Bench& bench);

/// Warns if typical wire loads would make the netlist miss its clock. Sizing without wires uses up
/// the slack that they would need.
void warn_of_wires(Report& report, const Mapped& mapped, const Cells& cells);

} // namespace flmagen
