// Swaps come first, while the adders are still cells. Each pass that builds gates is followed by
// one that orders their pins. Later passes find smaller gains, so they simulate more cycles.
#include "netlist/optimize/schedule.hpp"

namespace flmagen::optimize {
namespace {

/// Adders have many recipes, and swaps many partners, so both simulate more of their candidates.
constexpr std::size_t many_candidates = 16;

Step swaps(std::size_t cycles, int rounds) {
    return {"swaps",
            equal_weight_swaps,
            {.cycles = cycles, .candidates = many_candidates, .rounds = rounds},
            0.5};
}
Step pins(std::size_t cycles, double area_price) {
    return {"pins and sizes", pins_and_sizes, {.cycles = cycles, .area_price = area_price}, 1};
}
Step adders(std::size_t cycles, double area_price) {
    return {"adders",
            adders_from_gates,
            {.cycles = cycles, .candidates = many_candidates, .area_price = area_price},
            0.4};
}
Step resubstitute(std::size_t cycles, double area_price, std::size_t candidates) {
    return {"resubstitution",
            resubstitution,
            {.cycles = cycles, .candidates = candidates, .area_price = area_price},
            1.8};
}

/// Area has a high price at first, so that the small area budget goes to the edits that gain most.
Schedule high() {
    constexpr double most_area_ratio = 1.0195;
    return {{swaps(384, 2), pins(384, 0.25), resubstitute(384, 0.5, 5), adders(384, 1),
             pins(384, 0.25), adders(640, 0.4), resubstitute(640, 0.25, 6), pins(640, 0.1)},
            most_area_ratio};
}

/// Area always has a small price, or it would be spent on gains that are only sampling noise.
Schedule max() {
    Schedule schedule{{swaps(768, 4), pins(384, 0.08)}};
    for (const auto& [cycles, area_price] :
         {std::pair(384, 0.08), std::pair(768, 0.06), std::pair(1024, 0.03), std::pair(1536, 0.02)})
        schedule.steps.insert(schedule.steps.end(),
                              {adders(cycles, area_price), resubstitute(cycles, area_price, 8),
                               pins(cycles, area_price)});
    return schedule;
}

} // namespace

Schedule Schedule::in_place() const {
    Schedule kept = *this;
    std::erase_if(kept.steps, [](const Step& step) { return step.make != pins_and_sizes; });
    return kept;
}

Schedule schedule_of(Effort effort) {
    return effort == Effort::high ? high() : effort == Effort::max ? max() : Schedule();
}

} // namespace flmagen::optimize
