// --method auto: takes each of a unit's candidates through the flow, and keeps the best.
#pragma once

#include "flows/implement/implement.hpp"
#include "flows/unit/job.hpp"
#include "gen/units/unit.hpp"

namespace flmagen {

using UnitFlow = std::function<Report(const Job&, const Unit&, const Bench&)>;

/// The index of the best candidate for the goal, among those that did not fail. Area stands in for
/// a missing energy, and estimated area for a missing area. The first wins a tie.
std::optional<std::size_t> best_candidate(const std::vector<CandidateReport>& candidates,
                                          Goal goal);

/// Returns the report of the best candidate, with all the candidates listed in it. Only the best is
/// verified and leaves files. If none succeeds, the first is run, and fails as it would alone.
Report run_best_candidate(const Job& job, const Unit& unit, const Bench& bench,
                          const UnitFlow& flow);

} // namespace flmagen
