#include "netlist/graph/builder.hpp"
#include "netlist/pipeline/glitches.hpp"
#include "netlist/pipeline/schedule.hpp"
#include "support.hpp"

namespace flmagen::test {
namespace {

/// x XOR a late copy of x, and then a tail of gates. While `pass` is high the XOR settles at 0, and
/// each change of x gives it one pulse, as wide as the copy is late.
struct HazardCircuit {
    static constexpr int late_gates = 12;

    HazardCircuit(int tail_gates, bool block_for_each_gate) {
        Builder b;
        const Signal x = b.input("x", 1)[0];
        const Signal pass = b.input("pass", 1)[0];
        const auto delayed = [&](Signal signal, int gates) {
            for (int i = 0; i < gates; ++i) {
                if (block_for_each_gate) b.begin_block({"g" + std::to_string(b.graph().size())});
                signal = b.both(signal, pass);
            }
            return signal;
        };
        late = delayed(x, late_gates);
        hazard = b.differ(x, late);
        b.output("y", {delayed(hazard, tail_gates)});
        graph = b.graph();
    }

    /// The toggles of a wire, with registers before the node `first`.
    [[nodiscard]] float toggles(Signal signal, NodeId first, const Rows& samples) const {
        const Technology technology(tiny(), 0);
        const Depth depth(graph, technology);
        const Cut cut = depth.prefix(first);
        std::vector<NodeId> nodes;
        for (NodeId id = cut.first_missing(); id < graph.size(); ++id) nodes.push_back(id);
        std::vector<float> counted;
        GlitchModel(depth, technology, samples).count(cut, nodes, counted);
        return counted[signal.wire()];
    }

    /// The last node before the registers, of two stages under a clock that binds nowhere.
    [[nodiscard]] NodeId end_of_first_stage(const Rows& samples, bool refine) const {
        const Schedule found = schedule(graph, Technology(tiny(), 0),
                                        {.period_ps = 1e5, .stages = 2, .refine = refine}, samples);
        return static_cast<NodeId>(std::ranges::count(found.stage, 0)) - 1;
    }

    Graph graph;
    Signal late;
    Signal hazard;
};

/// `pass` is high throughout.
Rows x_changing_every(std::size_t rows) {
    Rows samples(2, GlitchModel::sample_rows);
    for (std::size_t row = 0; row < samples.size(); ++row) {
        samples.set(row, 0, row / rows % 2 != 0);
        samples.set(row, 1, true);
    }
    return samples;
}

} // namespace

TEST_CASE("a hazard toggles twice for each change of its input, and never once settled") {
    const HazardCircuit circuit(0, false);
    const Technology technology(tiny(), 0);
    const Depth depth(circuit.graph, technology);
    for (const int rows : {1, 2, 8}) {
        CAPTURE(rows);
        const Rows samples = x_changing_every(rows);
        const GlitchModel model(depth, technology, samples);
        CHECK(model.settled_toggles(circuit.late.wire()) == 1.0 / rows);
        CHECK(model.settled_toggles(circuit.hazard.wire()) == 0);
        CHECK(circuit.toggles(circuit.late, 0, samples) == 1.0 / rows);
        CHECK(circuit.toggles(circuit.hazard, 0, samples) == 2.0 / rows);
    }
}

TEST_CASE("a wide pulse passes the next gate, but not a register") {
    const HazardCircuit circuit(1, false);
    const Signal y = circuit.graph.outputs[0].bits[0];
    const Rows samples = x_changing_every(1);
    CHECK(circuit.toggles(y, 0, samples) == 2);
    CHECK(circuit.toggles(y, y.node(), samples) == 0);
    // Registers just before the XOR launch both of its inputs together.
    CHECK(circuit.toggles(circuit.hazard, circuit.hazard.node(), samples) == 0);
}

TEST_CASE("a schedule's energy holds both edges of a hazard's pulse") {
    const Technology technology(tiny(), 0);
    const GateCost& both = technology[Gate::both];
    const GateCost& differ = technology[Gate::differ];
    const double settled_fj =
        HazardCircuit::late_gates * (both.pin_fj + both.output_fj[0]) + 2 * differ.pin_fj;
    const Schedule found =
        schedule(HazardCircuit(0, false).graph, technology, {.stages = 0}, x_changing_every(1));
    REQUIRE(differ.output_fj[0] > 0);
    CHECK(found.energy_fj == near(settled_fj + 2 * differ.output_fj[0]));
}

TEST_CASE("a cut lands just after a hazard, though a later one has fewer registers") {
    // A cut in the tail takes two registers, and one at the output takes one. The tail settles at 0
    // for any x, so only its glitches can pay for the second.
    const HazardCircuit circuit(10, true);
    CHECK(circuit.end_of_first_stage(x_changing_every(1), false) == circuit.hazard.node());
    const Rows still = x_changing_every(GlitchModel::sample_rows);
    CHECK(circuit.end_of_first_stage(still, false) == circuit.graph.size() - 1);
}

TEST_CASE("refinement moves a cut back to a hazard that no block marks") {
    // The tail is so long that the cut which balances the stages lies inside it.
    const HazardCircuit circuit(3 * HazardCircuit::late_gates, false);
    CHECK(circuit.end_of_first_stage(x_changing_every(1), false) > circuit.hazard.node());
    CHECK(circuit.end_of_first_stage(x_changing_every(1), true) == circuit.hazard.node());
}

} // namespace flmagen::test
