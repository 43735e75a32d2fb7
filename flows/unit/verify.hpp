// Checks netlists against the model, and against each other.
#pragma once

#include "gen/units/unit.hpp"
#include "netlist/mapped/correspondence.hpp"
#include "reports/report.hpp"

namespace flmagen {

struct Subject {
    std::string name;
    const Graph* graph;
};

/// On every valid input where there are few enough, and else on random and corner inputs. The
/// registers are simulated, so the latency is checked too. Throws RunError at a mismatch.
std::vector<Comparison> compare_with_model(const Unit& unit, const Design& design,
                                           const std::vector<Subject>& subjects, std::uint64_t seed,
                                           int jobs);

/// Has ABC compare the logic between registers. False if the time ran out; throws if they differ.
bool prove_equal(const Graph& source, const Graph& mapped, const RegisterPairs& registers,
                 double limit_s);

} // namespace flmagen
