// --method auto: takes each of a unit's candidates through the flow, and keeps the best.
#pragma once

#include "flows/implement/implement.hpp"
#include "flows/unit/job.hpp"
#include "gen/units/unit.hpp"

namespace flmagen {

using UnitFlow = std::function<Report(const Job&, const Unit&, const Bench&)>;

/// The index of the best for the goal among those with no error, by the figures that they have:
/// without an energy by area, and without an area by its estimate. The first wins a tie.
std::optional<std::size_t> best_candidate(const std::vector<CandidateReport>& candidates,
                                          Goal goal);

/// The report of the best candidate's own job, which alone is checked and leaves files, with all
/// the candidates listed. If none succeeds, the first one's job runs, and fails as it would alone.
Report run_best_candidate(const Job& job, const Unit& unit, const Bench& bench,
                          const UnitFlow& flow);

} // namespace flmagen
