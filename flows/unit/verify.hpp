// Checks netlists against the model, and against each other.
#pragma once

#include "gen/units/unit.hpp"
#include "reports/report.hpp"

namespace flmagen {

struct Subject {
    std::string name;
    const Graph* graph;
};

/// Compares each subject with the model, on every valid input if there are few enough, and
/// otherwise on random and corner-case inputs. The registers are simulated, so the latency is
/// checked too. Throws RunError at a mismatch.
std::vector<Comparison> compare_with_model(const Unit& unit, const Design& design,
                                           const std::vector<Subject>& subjects, std::uint64_t seed,
                                           int jobs);

} // namespace flmagen
