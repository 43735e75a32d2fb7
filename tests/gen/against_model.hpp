// Builds a unit with random choices and stages, and compares its netlist with its model.
#pragma once

#include "base/parallel.hpp"
#include "flows/unit/verify.hpp"
#include "gen/design.hpp"
#include "support.hpp"

namespace flmagen::test {

inline Target tiny_target(PipelineRequest request, bool clock_gates = false) {
    return {Technology(tiny(), 0), request, clock_gates};
}

/// With a random answer to each structural choice.
inline Design random_design(const Unit& unit, const Target& target, Random& random) {
    return build(unit, target, [&](PartRequest request) {
        Choices choices;
        combinational(request.logic, choices, request.inputs, request.outputs);
        for (const Choices::Choice& choice : std::vector(choices.asked()))
            choices.set(choice.name,
                        random.between(0, static_cast<int>(choice.options.size()) - 1));
        request.pipeline.refine = random.one_in(2);
        return plan_with(request, choices);
    });
}

inline void check_against_model(const std::string& description, Random& random,
                                std::optional<bool> exhaustive = {}) {
    INFO(description);
    const Unit unit = unit_of(description);
    const int stages = random.between(0, 6);
    const Design design = random_design(
        unit,
        unit.kind->accumulates() ? tiny_target({random.between(1500, 9000), {}}, random.one_in(2))
                                 : tiny_target({{}, stages}),
        random);
    if (!unit.kind->accumulates()) CHECK(design.latency == stages);
    std::vector<Comparison> checks;
    CHECK(error_of([&] {
              checks = compare_with_model(unit, design, {{"netlist", &design.graph}}, 1,
                                          available_cores());
          }) == "");
    if (exhaustive && !checks.empty()) CHECK(checks[0].exhaustive == *exhaustive);
}

} // namespace flmagen::test
