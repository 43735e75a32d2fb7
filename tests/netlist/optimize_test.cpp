// The incremental timer and simulator against whole ones, and the proofs against wrong edits.
#include "flows/tools/abc.hpp"
#include "netlist/optimize/heaps.hpp"
#include "netlist/optimize/optimize.hpp"
#include "netlist/sim/energy.hpp"
#include "netlist/verilog/reader.hpp"
#include "support.hpp"

namespace flmagen::optimize {
namespace {

using namespace test;

Verdict by_abc(const Graph& one, const Graph& other, bool hurried) {
    return compare_similar({one, {}}, {other, {}}, 60, hurried);
}

Netlist mapped_unit(const Cells& cells, const std::string& flags) {
    const Desk desk;
    desk.report("--pdk $PDK --until synth -o run --name u --unit " + flags);
    Netlist netlist =
        read_netlist(open_text(desk.path() / "run/u.mapped.v"), "", cells.catalog.library);
    netlist.take_clock("clk");
    return netlist;
}

/// Random bits, but that a reset is seldom high.
Draw random_inputs(const Netlist& netlist) {
    return [ports = netlist.inputs](std::uint64_t index, std::size_t cycles) {
        Random random(1, index);
        Rows rows(all_bits(ports).size(), cycles);
        for (std::size_t cycle = 0; cycle < cycles; ++cycle)
            for (std::size_t bit = 0; const NetPort& port : ports)
                for (std::size_t i = 0; i < port.bits.size(); ++i)
                    rows.set(cycle, bit++, port.name == "rst" ? cycle % 40 == 0 : random.one_in(2));
        return rows;
    };
}

/// An exact timer and simulator, beside the workbench that the passes look at.
struct Exactly {
    Exactly(const Netlist& netlist, const Environment& environment, const Rows& inputs)
        : editor(netlist), timer(editor, environment),
          simulator(editor, timer, environment, inputs, inputs.size()) {}

    Editor editor;
    Timer timer;
    ConeSimulator simulator;
};

void check_against_whole(const Exactly& kept, const Environment& environment, const Rows& inputs,
                         const liberty::Catalog& catalog) {
    const Netlist netlist = kept.editor.finished();
    const CellTables tables(netlist, environment);
    TimedSimulator whole(tables, Delays::library);
    whole.run_window(inputs, 0, inputs.size(), to_ticks(environment.period_ps));
    std::size_t wrong = 0;
    for (NetId net = first_net; net < netlist.nets(); ++net) {
        if (!kept.editor.is_used(net)) continue;
        const NetTiming& ours = kept.timer.nets()[net];
        const NetTiming& theirs = tables.timing[net];
        for (const int edge : {liberty::fall, liberty::rise})
            wrong += int{!(ours.load_ff[edge] == near(theirs.load_ff[edge], 1e-9) &&
                           ours.slew_ps[edge] == near(theirs.slew_ps[edge], 1e-9) &&
                           ours.arrival_ps[edge] == near(theirs.arrival_ps[edge], 1e-9))};
        wrong += int{!std::ranges::equal(kept.simulator.wave(net), whole.wave(net))};
    }
    REQUIRE(wrong == 0);
    CHECK(kept.timer.worst_slack_ps() == near(own_slack_ps(netlist, environment), 1e-9));
    CHECK(kept.editor.area_um2() == near(netlist.area_um2()));

    // The whole account has the clock nets too, which cost the same after every edit.
    const Activity activity = whole.take_activity();
    double expected_fj = account(tables, ClockTree(catalog, 0), activity).input_nets.total_fj();
    for (std::size_t cell = 0;
         const Energy& energy : account(tables, ClockTree(catalog, 0), activity).instances) {
        expected_fj += energy.switching_fj + activity.internal_fj[cell] +
                       activity.clock_pin_fj[cell] + energy.leakage_fj;
        ++cell;
    }
    CHECK(kept.simulator.energy_fj() * static_cast<double>(inputs.size()) ==
          near(expected_fj, 1e-7));
}

/// Leaves the second input out of the gate that drives the net `last`.
class WrongPass final : public Pass {
public:
    [[nodiscard]] bool takes(const Editor& editor, CellId cell) const override {
        return editor[cell].name == "last";
    }
    [[nodiscard]] std::vector<Edit> candidates(const Workbench& bench, CellId cell,
                                               std::size_t /*count*/,
                                               Random& /*random*/) const override {
        const Instance& gate = bench.editor[cell];
        return {
            {cell, {{bench.terms.catalog.inverters.front(), {gate.inputs[0]}, {gate.outputs[0]}}}}};
    }
};

/// A library with a full adder, and any tables.
const liberty::Catalog& with_adder() {
    static const liberty::Catalog catalog = [] {
        std::string text = read_bytes(data_path("tiny.lib"));
        std::string cell =
            "cell (FA) { area : 9; pin (A, B, C) { direction : input; capacitance : 1; }\n";
        for (const auto& [pin, function] :
             {std::pair("S", "A^B^C"), std::pair("CO", "A&B|A&C|B&C")})
            cell += fmt::format("pin ({}) {{ direction : output; function : \"{}\"; }}\n", pin,
                                function);
        return catalog_of(text.insert(text.rfind('}'), cell + "}\n"));
    }();
    return catalog;
}

} // namespace

TEST_CASE("after any edits and undos, incremental timing and simulation equal whole ones") {
    const Cells cells = cells_named(usual_pdk());
    const liberty::Catalog& catalog = cells.catalog;
    Random random(1);
    for (const char* unit : {"trunc-mul --width 6 --stages 3", "flma-dot --E 3 --F 4 --N 4",
                             "exp --bits 6 --handshake ready"}) {
        INFO(unit);
        const Netlist netlist = mapped_unit(cells, unit);
        // The clock is slow, since these edits pay no heed to it. One register has two cycles.
        Constraints constraints{4e6 / cells.default_mhz, {Wires::Source::wire_cap, 0.25}};
        constraints.multi_cycle[std::ranges::find_if(netlist.instances, [](const Instance& it) {
                                    return it.cell->kind == liberty::Cell::Kind::flip_flop;
                                })->outputs[0]] = 2;
        const Environment environment(catalog, constraints);
        const Rows inputs = random_inputs(netlist)(0, 48);
        Materials materials(catalog, netlist, 0, by_abc);
        materials.may_change_registers = true;
        const Terms terms{catalog, environment};
        Exactly kept(netlist, environment, inputs);
        std::size_t edits_kept = 0;
        for (const PassMaker make :
             {equal_weight_swaps, pins_and_sizes, adders_from_gates, resubstitution}) {
            const auto pass = make(materials, kept.editor.finished());
            for (int trial = 0; trial < 24; ++trial) {
                // A workbench numbers its cells afresh, and the nets as they are.
                const Workbench bench(kept.editor.finished(), terms, inputs, inputs.size());
                std::vector<Edit> edits;
                for (int tries = 0; edits.empty() && tries < 200; ++tries)
                    if (const auto cell = static_cast<CellId>(random.bits() % bench.editor.cells());
                        bench.editor.is_logic(cell) && pass->takes(bench.editor, cell))
                        edits = pass->candidates(bench, cell, 4, random);
                if (edits.empty()) break;
                Edit edit = edits[random.bits() % edits.size()];
                edit.home =
                    kept.editor.logic_behind(bench.editor[edit.home].outputs[0]).value_or(0);
                edit.apply(kept.editor);
                const bool keep = !kept.editor.has_loop() && !random.one_in(3);
                if (!kept.editor.has_loop()) {
                    kept.timer.update_delays();
                    kept.timer.update_arrivals();
                    kept.simulator.note_changes();
                    kept.simulator.update(keep ? ConeSimulator::whole_cone : random.between(1, 9));
                }
                kept.simulator.settle(keep);
                kept.timer.settle(keep);
                kept.editor.settle(keep);
                edits_kept += int{keep};
                check_against_whole(kept, environment, inputs, catalog);
            }
        }
        CHECK(edits_kept > 20);
    }
}

TEST_CASE("an edit that closes a loop is noticed, and undone") {
    Editor editor(tiny_netlist(
        "module m(input a, b, output y); wire n, o;\n"
        "NAND first(.A(a), .B(b), .Y(n)); INV middle(.A(n), .Y(o)); INV last(.A(o), .Y(y));\n"
        "endmodule"));
    editor.connect({0, 1}, editor[0].inputs[0]);
    CHECK_FALSE(editor.has_loop());
    editor.connect({0, 1}, editor[2].outputs[0]);
    CHECK(editor.has_loop());
    editor.settle(false);
    CHECK(editor.netlist().net_names[editor[0].inputs[1]] == "b");
    CHECK(editor.order() == std::vector<CellId>{0, 1, 2});
}

TEST_CASE(
    "a wrong edit that no simulation sees is caught by the proof, and the netlist before is kept") {
    // y is the inverse of b, unless all 40 bits of a are 1.
    std::string verilog =
        "module m(input [39:0] a, input b, output y); wire [39:0] n, p; assign p[0] = a[0];\n";
    for (int i = 1; i < 40; ++i) {
        verilog += fmt::format("NAND g{0}(.A(p[{1}]), .B(a[{0}]), .Y(n[{0}]));\n", i, i - 1);
        if (i < 39) verilog += fmt::format("INV h{0}(.A(n[{0}]), .Y(p[{0}]));\n", i);
    }
    const Netlist netlist = tiny_netlist(verilog + "NAND last(.A(b), .B(n[39]), .Y(y)); endmodule");
    const Environment environment(tiny(), {1e6});
    const PassMaker wrong = [](const Materials&, const Netlist&) -> std::unique_ptr<const Pass> {
        return std::make_unique<const WrongPass>();
    };
    Request request{{{{"wrong", wrong, {}}}}, random_inputs(netlist), by_abc};
    const Result result = optimize(netlist, tiny(), environment, request);
    CHECK(result.steps.at(0).statistics.edits == 1);
    CHECK_FALSE(result.steps.at(0).kept);
    CHECK(result.failed_proof == Verdict::different);
    CHECK(result.netlist.instances.size() == netlist.instances.size());

    request.prover = [](const Graph&, const Graph&, bool) { return Verdict::equal; };
    CHECK(optimize(netlist, tiny(), environment, request).netlist.instances.size() == 1);
}

TEST_CASE("adders that are joined by their sums form a heap only if their carries are summed too") {
    const auto heaps_of = [](const std::string& carries) {
        const Netlist netlist = read_netlist(
            text_stream("heap.v", "module m(input [5:0] a, output [2:0] y); wire s, c, d;\n"
                                  "FA one(.A(a[0]), .B(a[1]), .C(a[2]), .S(s), .CO(c));\n"
                                  "FA two(.A(s), .B(a[3]), .C(a[4]), .S(y[0]), .CO(d));\n" +
                                      carries + "\nendmodule"),
            "", with_adder().library);
        return Heaps(netlist, false, by_abc);
    };
    CHECK(heaps_of("assign y[2:1] = {c, d};").cells.empty());
    CHECK(
        heaps_of("wire n; INV i(.A(c), .Y(n)); NAND g(.A(n), .B(d), .Y(y[1])); assign y[2] = a[5];")
            .cells.empty());
    CHECK(heaps_of("NAND g(.A(c), .B(d), .Y(y[1])); assign y[2] = a[5];").cells.size() == 2);

    const Heaps heaps = heaps_of("FA three(.A(c), .B(d), .C(a[5]), .S(y[1]), .CO(y[2]));");
    REQUIRE(heaps.cells.size() == 3);
    const auto exchanged = [&](std::size_t first, std::size_t second) {
        Graph graph = heaps.logic.graph;
        const auto slot = [&](std::size_t bit) -> Signal& {
            const auto reads = [&](const Node& node) {
                return std::ranges::count(node.in, graph.inputs[0].bits[bit]) > 0;
            };
            return *std::ranges::find(std::ranges::find_if(graph.nodes, reads)->in,
                                      graph.inputs[0].bits[bit]);
        };
        std::swap(slot(first), slot(second));
        return graph;
    };
    CHECK(heaps.only_reorders(exchanged(0, 3)));
    CHECK_FALSE(heaps.only_reorders(exchanged(0, 5)));
}

} // namespace flmagen::optimize
