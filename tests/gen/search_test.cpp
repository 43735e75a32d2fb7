#include "gen/search.hpp"
#include "support.hpp"

namespace flmagen::test {
namespace {

/// Adds the low halves and the high halves apart. As the two share no wire, the best of each is the
/// best of both. The high one's choice is not an adder's, and starts at the largest, so no pace
/// helps it.
Unit two_adders() {
    constexpr int half = 16;
    Unit unit = unit_of("add width=" + std::to_string(2 * half));
    unit.results = {{"low", half + 1}, {"high", half + 1}};
    unit.logic = [](Builder& b, Choices& choices, const std::vector<Word>& in) {
        const auto sum = [&](Adder kind, int first) {
            return add(b, kind, slice(in[0], first, half), slice(in[1], first, half));
        };
        return std::vector<Word>{
            sum(choices.adder("low"), 0),
            sum(static_cast<Adder>(choices.choose("high", adder_kinds, adder_kinds - 1)), half)};
    };
    return unit;
}

/// The estimates for every pair of answers, with no search.
std::vector<Schedule> every_pair_of_adders(const Unit& unit, const Target& target) {
    std::vector<Schedule> estimates;
    for (int pair = 0; pair < adder_kinds * adder_kinds; ++pair) {
        const Planner answer = [pair](const PartRequest& request) {
            Choices choices;
            choices.choose("low", adder_kinds, pair % adder_kinds);
            choices.choose("high", adder_kinds, pair / adder_kinds);
            return plan_with(request, choices);
        };
        estimates.push_back(build(unit, target, answer).estimate);
    }
    return estimates;
}

/// With no registers, so that the refinement of cuts plays no part.
Target unregistered_target(Goal goal, std::optional<double> period_ps = {}) {
    return {Technology(tiny(), 0), {.period_ps = period_ps, .stages = 0, .goal = goal}};
}

double weighted_fj(const Schedule& estimate, const Target& target) {
    return estimate.energy_fj +
           target.technology.area_weight(target.pipeline.goal) * estimate.area_um2;
}

double brute_force_fj(const Unit& unit, const Target& target) {
    std::vector<double> costs;
    for (const Schedule& estimate : every_pair_of_adders(unit, target))
        if (estimate.meets_clock) costs.push_back(weighted_fj(estimate, target));
    REQUIRE(!costs.empty());
    return std::ranges::min(costs);
}

bool same_gates(const Graph& one, const Graph& other) {
    return std::ranges::equal(one.nodes, other.nodes, [](const Node& a, const Node& b) {
        return a.gate == b.gate && a.in == b.in;
    });
}

} // namespace

TEST_CASE("the search beats every pace that it could start from, and matches brute force") {
    const Unit unit = two_adders();
    for (const Goal goal : {Goal::energy, Goal::area}) {
        CAPTURE(goal);
        const Target target = unregistered_target(goal);
        const double found_fj = weighted_fj(Generator(unit, 1)(target).estimate, target);
        for (int pace = 0; pace < adder_kinds; ++pace)
            CHECK(found_fj <
                  weighted_fj(build(unit, target, at_pace(static_cast<Adder>(pace))).estimate,
                              target));
        CHECK(found_fj == near(brute_force_fj(unit, target)));
    }
}

TEST_CASE(
    "the search finds the cheapest design that meets a clock which the cheapest of all misses") {
    const Unit unit = two_adders();
    const Target unclocked = unregistered_target(Goal::area);
    const Schedule smallest =
        std::ranges::min(every_pair_of_adders(unit, unclocked), {}, &Schedule::area_um2);
    const Target target = unregistered_target(Goal::area, 0.75 * smallest.period_ps);
    const Schedule found = Generator(unit, 1)(target).estimate;
    CHECK(found.meets_clock);
    CHECK(found.area_um2 > smallest.area_um2);
    CHECK(weighted_fj(found, target) == near(brute_force_fj(unit, target)));
}

TEST_CASE("the search gives the same gates for any number of jobs") {
    const Unit unit = unit_of("exp bits=6");
    const Target target = unregistered_target(Goal::energy);
    const Graph alone = Generator(unit, 1)(target).graph;
    for (int pace = 0; pace < adder_kinds; ++pace)
        CHECK(!same_gates(alone, build(unit, target, at_pace(static_cast<Adder>(pace))).graph));
    for (const int jobs : {2, 5}) CHECK(same_gates(alone, Generator(unit, jobs)(target).graph));
}

} // namespace flmagen::test
