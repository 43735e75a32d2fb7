// --layout: has the mapped unit routed, and checks and measures what comes back.
#pragma once

#include "flows/unit/generated.hpp"
#include "flows/unit/operations.hpp"

namespace flmagen {

/// The workspace must hold the mapped netlist and the files for flows. `given` are the operations
/// of
/// --vectors. A stage that fails is named in the report, so that the run's files are still kept.
void report_layout(Report& report, const Job& job, const Unit& unit, const Design& design,
                   const Mapped& mapped, const LibrarySource& source, const Operations& given,
                   const Bench& bench);

} // namespace flmagen
