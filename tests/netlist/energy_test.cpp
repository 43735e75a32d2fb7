// Each figure here is worked out on paper from tests/data/tiny.lib, where 1 fF costs 2 fJ.
#include "flows/measure/measure.hpp"
#include "netlist/sim/timed.hpp"
#include "support.hpp"

#include <numeric>

namespace flmagen::test {
namespace {

struct PerCycle {
    Energy energy;
    std::map<std::string, double> toggles;
};

/// The pattern runs twice, and the second time is measured.
PerCycle per_cycle(const std::string& verilog, std::vector<std::uint64_t> pattern,
                   Delays delays = Delays::library, double period_ps = 1000,
                   double wire_cap_ff = 0) {
    const Netlist netlist = tiny_netlist(verilog);
    const EnergyModel model(
        netlist, Environment(tiny(), {period_ps, {Wires::Source::wire_cap, wire_cap_ff}}), tiny());
    const std::size_t cycles = pattern.size();
    for (std::size_t i = 0; i < 2 * cycles; ++i) pattern.push_back(std::uint64_t{pattern[i]});
    const Activity activity =
        simulate(model, delays,
                 {rows_of(all_bits(netlist.inputs).size(), pattern), {}, {}, 2 * cycles, cycles});
    const Energy sum = account(model.tables, model.tree, activity).sum();
    const auto n = static_cast<double>(cycles);
    PerCycle result{
        {sum.switching_fj / n, sum.internal_fj / n, sum.clock_fj / n, sum.leakage_fj / n}, {}};
    for (NetId net = first_net; net < netlist.nets(); ++net)
        result.toggles[netlist.net_names[net]] = static_cast<double>(activity.toggles[net]) / n;
    return result;
}

constexpr const char* registered_nand = R"(module m (input clk, input a, input b, output y);
    NAND g (.A(a), .B(b), .Y(n));  FLOP f (.CK(clk), .D(n), .Q(y));  endmodule)";

std::string hazard(const std::string& cell) {
    return "module m (input a, output y); " + cell +
           " d (.A(a), .Y(late)); XOR g (.A(a), .B(late), .Y(y)); endmodule";
}

} // namespace

TEST_CASE("a gate and a flip-flop cost what the tables say") {
    const Energy energy = per_cycle(registered_nand, {0b10, 0b11}).energy;
    CHECK(energy.switching_fj == near(2 * (2 + 0.5 + 0.5)));
    // The NAND's two rails, rising and falling; then the flip-flop's data pin and its output.
    CHECK(energy.internal_fj == near((3 + 0.5 + 1 + 2) / 2 + 1.5 + (11 + 13) / 2.0));
    // The clock pin's tables and its load, and 1/63 of a 4 fJ buffer for each fF and edge.
    CHECK(energy.clock_fj == near(4 + 3 + 2 * 2 * 1.5 + 2 * 1.5 * 4 / 63));
    // For 1 ns: 8 uW and 2 uW by turns in the NAND, and 4 uW in the flip-flop.
    CHECK(energy.leakage_fj == near((8 + 2) / 2.0 + 4));
}

TEST_CASE("an input that moves no output is charged from its own tables") {
    const Energy energy = per_cycle(registered_nand, {0b00, 0b01}).energy;
    CHECK(energy.switching_fj == near(2 * 2));
    CHECK(energy.internal_fj == near((-0.25 + 0.75 + 0.5 + 0.25) / 2));
    CHECK(energy.leakage_fj == near(2 + 4));
}

TEST_CASE("constant inputs cost only clock and leakage, and only leakage follows the period") {
    const Energy still = per_cycle(registered_nand, {0b11, 0b11}).energy;
    CHECK(still.switching_fj + still.internal_fj == 0);
    CHECK(still.clock_fj > 13);
    const Energy fast = per_cycle(registered_nand, {0b10, 0b11}).energy;
    const Energy slow = per_cycle(registered_nand, {0b10, 0b11}, Delays::library, 3000).energy;
    CHECK(slow.total_fj() - slow.leakage_fj == near(fast.total_fj() - fast.leakage_fj));
    CHECK(slow.leakage_fj == near(3 * fast.leakage_fj));
}

TEST_CASE("a wire load counts once for each sink") {
    CHECK(
        per_cycle(registered_nand, {0b10, 0b11}, Delays::library, 1000, 0.25).energy.switching_fj ==
        near(2 * (2 + 0.5 + 0.5 + 3 * 0.25)));
}

TEST_CASE("a hazard glitches with delays and not without") {
    const PerCycle timed = per_cycle(hazard("SLOW"), {0, 1});
    CHECK(timed.toggles.at("y") == 2);
    // The buffer; A with B low and then high, by the table whose condition holds; and B.
    CHECK(timed.energy.internal_fj == near(2 + (9 + 5) / 2.0 + 6));
    CHECK(timed.energy.switching_fj == near(2 * (2 + 1 + 2 * 0.5)));
    const PerCycle settled = per_cycle(hazard("SLOW"), {0, 1}, Delays::zero);
    CHECK(settled.toggles.at("y") == 0);
    CHECK(settled.energy.internal_fj == near(2));
}

TEST_CASE("a pulse shorter than the gate's delay is swallowed") {
    const PerCycle timed = per_cycle(hazard("INV"), {0, 1});
    CHECK(timed.toggles.at("late") == 1);
    CHECK(timed.toggles.at("y") == 0);
    CHECK(timed.energy.internal_fj == near(1));
}

TEST_CASE("a loop through a flip-flop costs what the same cells cost in a line") {
    const PerCycle loop = per_cycle(R"(module m (input clk, input b, output y);
        NAND g (.A(y), .B(b), .Y(n));  FLOP f (.CK(clk), .D(n), .Q(y));  endmodule)",
                                    {1, 1});
    const PerCycle line = per_cycle(registered_nand, {0b10, 0b11});
    CHECK(loop.toggles.at("y") == 1);
    CHECK(loop.energy.total_fj() == near(line.energy.total_fj()));
}

TEST_CASE("a closed clock gate stops its flip-flop, and the clock's cost with it") {
    const std::string gated = R"(module m (input clk, input e, input d, output y);
        GATE g (.CK(clk), .E(e), .GCK(c));  FLOP f (.CK(c), .D(d), .Q(y));  endmodule)";
    const PerCycle closed = per_cycle(gated, {0b00, 0b10});
    const PerCycle open = per_cycle(gated, {0b01, 0b11});
    CHECK(closed.toggles.at("y") == 0);
    CHECK(open.toggles.at("y") == 1);
    CHECK(open.energy.clock_fj - closed.energy.clock_fj ==
          near(2 * 2 + 4 + 3 + 2 * 2 * 1.5 + 2 * 1.5 * 4 / 63));
}

TEST_CASE("a clock buffer of the netlist's own replaces the estimated tree only behind it") {
    const Netlist netlist = tiny_netlist(R"(module m (input clk, input d, output p, output q);
        SLOW b (.A(clk), .Y(c));  FLOP f (.CK(c), .D(d), .Q(p));  FLOP g (.CK(clk), .D(d), .Q(q));  endmodule)");
    const EnergyModel model(netlist, Environment(tiny(), {.period_ps = 1000}), tiny());
    const Activity activity = simulate(model, Delays::library, {rows_of(1, {0}), {}, {}, 0, 1});
    // The port's net has the buffer's 1 fF and one flip-flop's 1.5.
    CHECK(account(model.tables, model.tree, activity).clock_tree.clock_fj ==
          near(2 * 2.5 * (2 + 4.0 / 63)));
}

TEST_CASE("events come out in order of time and then of pin, as std::sort has them") {
    Random random(1);
    EventSorter plain(false);
    EventSorter widest;
    for (int trial = 0; trial < 2000; ++trial) {
        std::vector<NetId> pins(random.between(2, 12));
        std::iota(pins.begin(), pins.end(), 0);
        Waves waves(static_cast<NetId>(pins.size()));
        std::vector<Event> expected;
        for (const NetId pin : pins) {
            const int count = random.one_in(4) ? 0 : random.between(1, 4 << trial % 5);
            Tick time = random.one_in(3) ? 200 : 0;
            for (int i = 0; i < count; ++i) {
                waves.room()[i] = time += random.between(1, 3);
                expected.push_back(time << pin_bits | pin);
            }
            waves.claim(pin, count);
        }
        std::ranges::sort(expected);
        CHECK(std::ranges::equal(plain.sort(waves, pins), expected));
        CHECK(std::ranges::equal(widest.sort(waves, pins), expected));
    }
}

TEST_CASE("the length of the simulator's windows changes nothing") {
    const Netlist netlist = tiny_netlist(read_bytes(data_path("hierarchy.v")));
    const CellTables tables(netlist, Environment(tiny(), {.period_ps = 1000}));
    Random random(1);
    std::vector<std::uint64_t> words(600);
    for (std::uint64_t& word : words) word = random.between(0, 31);
    const Rows inputs = rows_of(5, words);
    const auto in_steps_of = [&](std::size_t cycles) {
        TimedSimulator simulator(tables, Delays::library);
        Rows outputs(all_bits(netlist.outputs).size(), 0);
        // The period is too short to settle in, so transitions are pending at the windows' ends.
        for (std::size_t first = 0; first < inputs.size(); first += cycles)
            simulator.run_cycles(inputs, first, cycles, to_ticks(90), outputs);
        return simulator.take_activity();
    };
    const Activity whole = in_steps_of(inputs.size());
    CHECK(std::ranges::max(whole.toggles) > 100);
    CHECK(whole.toggles == in_steps_of(1).toggles);
    CHECK(whole.internal_fj == in_steps_of(1).internal_fj);
}

TEST_CASE("a clock that is too fast gives wrong outputs, and the run says so") {
    const Netlist netlist = tiny_netlist(registered_nand);
    const Trace trace{rows_of(2, {2, 3, 2, 3, 2}), rows_of(1, {0, 1, 0, 1, 0}),
                      rows_of(1, {0, 1, 1, 1, 1}), 0, 5};
    const auto at = [&](double period_ps) {
        simulate(EnergyModel(netlist, Environment(tiny(), {.period_ps = period_ps}), tiny()),
                 Delays::library, trace);
    };
    CHECK_NOTHROW(at(71)); // 40 ps from the input's flip-flop, and 30 through the gate
    CHECK_REFUSES(at(69), "simulated with gate delays");
}

TEST_CASE("a loop through an open latch is refused, not run for ever") {
    const std::string ring = "module m (input clk, output y); INV i (.A(y), .Y(n)); LATCH l "
                             "(.G(clk), .D(n), .RN(1'b1), .Q(y)); endmodule";
    CHECK_REFUSES(per_cycle(ring, {0}, Delays::zero), "oscillates");
}

TEST_CASE("the sampling error is Student's") {
    Measurement measurement;
    for (const double energy_fj : {9, 11, 9, 11, 9, 11, 9, 11})
        measurement.samples.emplace_back(energy_fj, 1);
    measurement.operations = 8;
    CHECK(measurement.relative_error().value_or(0) ==
          near(2.3646 * std::sqrt(8.0 / 7 / 8) / 10, 1e-4));
    CHECK(measurement.samples_wanted() > 8);
}

} // namespace flmagen::test
