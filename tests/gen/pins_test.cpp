#include "flows/unit/verify.hpp"
#include "gen/offered.hpp"
#include "gen/search.hpp"
#include "support.hpp"

#include <cmath>

namespace flmagen::test {
namespace {

Graph pinned_graph(const Unit& unit, const Pins& pins, Techniques techniques = {}) {
    Choices choices(Adder::prefix, pins);
    return combinational(unit.logic, choices, unit.operands, unit.results, techniques);
}

/// In nodes, from an input to an output.
int longest_path(const Graph& graph) {
    std::vector<int> depth(graph.size());
    for (NodeId id = 0; id < graph.size(); ++id)
        for (const Signal input : graph.nodes[id].inputs())
            depth[id] = std::max(depth[id], depth[input.node()] + 1);
    return std::ranges::max(depth);
}

} // namespace

TEST_CASE("with ripple-carry adders, full adders grow as n^2 from 40 to 160 bits") {
    for (const std::string name : {"exp", "log"}) {
        CAPTURE(name);
        const auto count = [&](int bits) {
            return static_cast<double>(
                pinned_graph(unit_of(fmt::format("{} bits={}", name, bits)), {Adder::ripple})
                    .count(Gate::full_adder));
        };
        for (const int bits : {40, 80})
            CHECK(std::abs(std::log2(count(2 * bits) / count(bits)) - 2) < 0.2);
    }
}

TEST_CASE("a pinned kind of adder holds under a clock for which the search would take another") {
    for (const char* description : {"exp bits=12", "log bits=12", "cordic-exp bits=8",
                                    "float-fma E=4 F=6", "flma-dot E=3 F=4 N=4"}) {
        CAPTURE(description);
        const Unit unit = unit_of(description);
        const Target hurried{Technology(tiny(), 0), {.period_ps = 900, .goal = Goal::latency}};
        const Design rippling = Generator(unit, 1, {Adder::ripple})(hurried);
        CHECK(rippling.graph.count(Gate::full_adder) == rippling.adder_bits);
        const Design searched = Generator(unit, 1)(hurried);
        CHECK(searched.graph.count(Gate::full_adder) < searched.adder_bits);
    }
}

TEST_CASE("a prefix adder of 32 bits stands for 31 full adders") {
    const Unit unit = unit_of("add width=32 adder=prefix");
    const Design design = Generator(unit, 1)({Technology(tiny(), 0), {.stages = 0}});
    CHECK(design.graph.count(Gate::full_adder) == 0);
    CHECK(design.adder_bits == 31);
}

TEST_CASE("the search leaves a pinned choice alone") {
    const Unit unit = unit_of("log bits=8");
    Pins pins;
    for (const Choices::Choice& choice : offered_choices(unit))
        pins.options[choice.name] = choice.options.back();
    const Target target{Technology(tiny(), 0), {.stages = 0}};
    const NodeId nodes = pinned_graph(unit, pins).size();
    CHECK(Generator(unit, 1, pins)(target).graph.size() == nodes);
    CHECK(Generator(unit, 1)(target).graph.size() < nodes);
}

TEST_CASE("every unit's choices can be listed, and one that it lacks is refused with them") {
    for (const UnitDescription& description : all_units()) {
        if (description.name == "rtl") continue; // cli/own_module has its choices
        CAPTURE(description.name);
        const Unit unit =
            unit_of(description.name + (description.name == "const-add"  ? " constant=3"
                                        : description.name == "function" ? " f=sin(x)"
                                                                         : ""));
        const std::vector<Choices::Choice> choices = offered_choices(unit);
        CHECK_REFUSES(check_pins(unit, {{}, {{"nothing", "0"}}}),
                      choices.empty() ? "it has none" : choices.back().name);
    }
    CHECK_REFUSES(check_pins(unit_of("exp"), {{}, {{"exp.restore", "3"}}}), "select, flip, gate");
}

TEST_CASE("chains in place of compressor trees are deeper, and give the same product") {
    const Unit unit = unit_of("trunc-mul width=10");
    Techniques techniques;
    techniques.leave_out(Technique::compressor_trees);
    const Design chained{pinned_graph(unit, {Adder::prefix}, techniques)};
    CHECK(longest_path(chained.graph) > longest_path(pinned_graph(unit, {Adder::prefix})));
    CHECK(compare_with_model(unit, chained, {{"netlist", &chained.graph}}, 1, 1)[0].exhaustive);
}

} // namespace flmagen::test
