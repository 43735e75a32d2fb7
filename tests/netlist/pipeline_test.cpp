// Cuts, schedules and the registers that they place.
#include "gen/design.hpp"
#include "netlist/graph/algorithms.hpp"
#include "netlist/pipeline/min_cut.hpp"
#include "netlist/pipeline/registers.hpp"
#include "support.hpp"

namespace flmagen::test {

TEST_CASE("components come in order, and a minimum cut takes the bottleneck") {
    CHECK(components_in_order(4, {{3, 1}, {1, 2}, {2, 1}, {2, 0}}) ==
          std::vector<std::vector<std::uint32_t>>{{3}, {1, 2}, {0}});
    FlowNetwork network;
    const std::uint32_t wide = network.add_vertex();
    const std::uint32_t beyond = network.add_vertex();
    network.add_edge(FlowNetwork::source, wide, 5);
    network.add_edge(wide, beyond, 2);
    network.add_edge(beyond, FlowNetwork::sink, 4);
    CHECK(network.source_side() == std::vector{true, false, true, false});
}

TEST_CASE("a cut goes where the logic is narrowest") {
    Builder b;
    const Word in = b.input("in", 8);
    const Signal waist = any(b, in);
    const Word keys = b.input("keys", 2);
    b.output("out", {b.both(waist, keys[0]), b.both(waist, keys[1]), b.differ(waist, keys[0]),
                     b.differ(waist, keys[1])});
    const Graph graph = b.finish();
    const Depth depth(graph, Technology(tiny(), 0));
    CHECK(depth.crossing(narrowest_cuts(depth, 1e6, 2)[0]).size() == 3);
}

TEST_CASE("a faster clock takes more stages, and each fits it") {
    const Unit unit = unit_of("add width=64");
    const Technology technology(tiny(), 0);
    int last = 0;
    for (const double period_ps : {20000.0, 2000.0, 600.0}) {
        const Design design =
            build(unit, {technology, {period_ps, {}, Goal::latency}}, at_pace(Adder::ripple));
        CHECK(design.latency > std::exchange(last, design.latency));
        CHECK(design.estimate.meets_clock);
        CHECK(design.estimate.period_ps <= period_ps);
    }
    CHECK_FALSE(build(unit, {technology, {600, 1}}, at_pace(Adder::ripple)).estimate.meets_clock);
}

TEST_CASE("a gate that a slow input forces before a cut takes its other input's driver along") {
    Builder b;
    const Word in = b.input("in", 1000);
    const Signal light = b.both(in[1], in[2]);
    const Signal forced = b.both(in[0], light);
    b.output("out", concatenate({{light, b.differ(forced, in[3])}, in, gated(b, in[0], in)}));
    const Graph graph = b.graph();
    const Technology technology(cells_named(usual_pdk()).catalog, 0);
    const Depth depth(graph, technology);
    int held = 0;
    for (int budget_ps = 10; budget_ps < 1000; budget_ps += 10) {
        const Cut cut = calmest_cut(
            depth, technology, depth.prefix(0), depth.prefix(graph.size()), budget_ps,
            std::vector<float>(graph.wires()), [](WireId) { return 0.0F; }, 1, 1);
        held += cut.holds(forced.node()) ? 1 : 0;
        CHECK(cut.holds(light.node()) >= cut.holds(forced.node()));
    }
    CHECK(held > 0);
}

TEST_CASE("a schedule that puts a gate before its input is refused") {
    Builder b;
    const Word in = b.input("in", 3);
    b.output("out", {b.both(b.differ(in[0], in[1]), in[2])});
    Schedule backwards;
    backwards.stages = 2;
    backwards.stage = {0, 0, 0, 0, 1, 0};
    CHECK_REFUSES(insert_registers(b.graph(), backwards), "earlier stage than its input");
}

} // namespace flmagen::test
