// The rule for pulses: on paper, and in every engine against the reference simulator.
#include "flows/measure/measure.hpp"
#include "netlist/sim/reference.hpp"
#include "netlist/sim/timed.hpp"
#include "netlist/verilog/reader.hpp"
#include "support.hpp"

namespace flmagen::test {
namespace {

using Transitions = std::vector<std::vector<Tick>>;

struct Simulated {
    Transitions nets;
    Activity activity;
    std::size_t forecast_windows = 0;
};

/// Windows end at `stops`, of which the last is the end.
Simulated in_windows(const CellTables& tables, const Transitions& changes,
                     const std::vector<Tick>& stops) {
    TimedSimulator simulator(tables, Delays::library);
    Transitions nets(tables.netlist.nets());
    Tick from = 0;
    for (const Tick stop : stops) {
        Transitions part;
        for (const std::vector<Tick>& times : changes)
            part.emplace_back(std::ranges::lower_bound(times, from),
                              std::ranges::lower_bound(times, stop));
        simulator.advance(from = stop, part);
        for (NetId net = first_net; net < nets.size(); ++net)
            std::ranges::copy(simulator.wave(net), std::back_inserter(nets[net]));
    }
    return {nets, simulator.take_activity(), simulator.forecast_windows()};
}

/// tiny.lib, and a cell with two outputs and unequal edges.
liberty::Catalog with_full_adder() {
    const auto output = [](const char* name, const char* function, int rise_ps, int fall_ps) {
        return fmt::format(
            R"(pin ({}) {{ direction : output; function : "{}"; timing () {{ related_pin : "A B C";
            cell_rise (scalar) {{ values ("{}"); }} cell_fall (scalar) {{ values ("{}"); }} }}
            internal_power () {{ power (scalar) {{ values ("3"); }} }} }})",
            name, function, rise_ps, fall_ps);
    };
    return catalog_of(
        replace_all(read_bytes(data_path("tiny.lib")), "cell (XOR)",
                    "cell (FA) { area : 9; pin (A, B, C) { direction : input; capacitance : 1; }" +
                        output("S", "A ^ B ^ C", 45, 30) + output("CO", "A B + A C + B C", 15, 25) +
                        "} cell (XOR)"));
}

/// Registers of every kind, whose inputs close loops, among gates. The delays are whole multiples
/// of 5 ps for the most part, so that many transitions coincide.
std::string random_netlist(Random& random) {
    std::vector<std::string> nets = {"a", "b", "c"};
    const int registers = random.between(0, 5);
    for (int i = 0; i < registers; ++i) nets.push_back(fmt::format("q{}", i));
    const auto any = [&] { return nets[random.bits() % nets.size()]; };
    std::string text =
        "module m (input clk, a, b, c); INV ci (.A(clk), .Y(low)); INV cj (.A(low), .Y(again));\n";
    for (int i = 0, gates = random.between(3, 30); i < gates; ++i) {
        const std::array inputs = {any(), any(), any()};
        const int kind = random.between(0, 5);
        text += kind == 5
                    ? fmt::format("FA g{0} (.A({1}), .B({2}), .C({3}), .S(n{0}), .CO(k{0}));\n", i,
                                  inputs[0], inputs[1], inputs[2])
                : kind >= 2 ? fmt::format("{3} g{0} (.A({1}), .B({2}), .Y(n{0}));\n", i, inputs[0],
                                          inputs[1], kind == 2 ? "NAND" : "XOR")
                            : fmt::format("{2} g{0} (.A({1}), .Y(n{0}));\n", i, inputs[0],
                                          kind == 0 ? "INV" : "SLOW");
        nets.push_back(fmt::format("n{}", i));
        if (kind == 5) nets.push_back(fmt::format("k{}", i));
    }
    text += fmt::format("GATE cg (.CK(again), .E({}), .GCK(gated));\n", any());
    for (int i = 0; i < registers; ++i) {
        const std::array inputs = {any(), any()};
        const char* clock = std::array{"clk", "low", "gated"}[random.between(0, 2)];
        text +=
            random.one_in(3)
                ? fmt::format("LATCH r{0} (.G({1}), .D({2}), .RN({3}), .Q(q{0}));\n", i, clock,
                              inputs[0], inputs[1])
                : fmt::format("FLOP r{0} (.CK({1}), .D({2}), .Q(q{0}));\n", i, clock, inputs[0]);
    }
    return text + "endmodule";
}

/// The widths, in ps, of one pulse as it goes along a chain of NANDs of 30 ps. An input's flip-flop
/// takes 40.
std::vector<double> widths_along_chain(double width_ps) {
    std::string text = "module m (input n0);";
    for (int i = 0; i < 4; ++i)
        text += fmt::format(" NAND g{0} (.A(n{0}), .B(1'b1), .Y(n{1}));", i, i + 1);
    const Netlist netlist = tiny_netlist(text + " endmodule");
    const CellTables tables(netlist, Environment(tiny(), {.period_ps = 1000}));
    std::vector<double> widths;
    for (const std::vector<Tick>& times :
         simulate_plainly(tables, {{1, 1 + to_ticks(width_ps)}}, to_ticks(1000)))
        if (!times.empty())
            widths.push_back(
                std::round(static_cast<double>(times.at(1) - times[0]) / ticks_per_ps));
    return widths;
}

} // namespace

TEST_CASE("a pulse below twice a gate's delay narrows to twice its excess, and dies below once") {
    CHECK(widths_along_chain(90) == std::vector<double>{90, 90, 90, 90, 90});
    CHECK(widths_along_chain(68) == std::vector<double>{56, 52, 44, 28});
    CHECK(widths_along_chain(39).empty());
}

TEST_CASE("the merger, the loops and the inputs equal the reference, in any windows") {
    Random random(1);
    std::size_t transitions = 0;
    std::size_t loops = 0;
    std::size_t forecasts = 0;
    const liberty::Catalog cells = with_full_adder();
    for (int trial = 0; trial < 300; ++trial) {
        const std::string verilog = random_netlist(random);
        INFO(verilog);
        Netlist netlist = read_netlist(text_stream("m.v", verilog), "", cells.library);
        netlist.take_clock("clk");
        const CellTables tables(netlist, Environment(cells, {.period_ps = 1000}));
        const Tick end = to_ticks(4000);
        Transitions changes(4);
        for (std::vector<Tick>& times : changes)
            for (Tick time = 1; (time += to_ticks(5 * random.between(1, 40)) +
                                         (trial % 2) * random.between(0, 2)) < end;)
                times.push_back(time);
        std::vector<Tick> stops;
        for (Tick stop = 1;
             (stop += to_ticks(5 * random.between(1, 30)) + random.between(0, 1)) < end;)
            stops.push_back(stop);
        stops.push_back(end);
        const Transitions expected = simulate_plainly(tables, changes, end);
        const Simulated whole = in_windows(tables, changes, {end});
        REQUIRE(whole.nets == expected);
        std::vector<Tick> few_stops; // windows that are long enough to be foreseen
        for (std::size_t i = (stops.size() - 1) % 13; i < stops.size(); i += 13)
            few_stops.push_back(stops[i]);
        for (const std::vector<Tick>* ends : {&stops, &few_stops}) {
            const Simulated pieced = in_windows(tables, changes, *ends);
            REQUIRE(pieced.nets == expected);
            CHECK(whole.activity.internal_fj == pieced.activity.internal_fj);
            CHECK(whole.activity.swings == pieced.activity.swings);
            forecasts += pieced.forecast_windows;
        }
        for (const std::vector<Tick>& times : expected) transitions += times.size();
        loops += tables.groups.size() < netlist.instances.size() ? 1 : 0;
    }
    CHECK(transitions > 100'000);
    CHECK(loops > 100);
    CHECK(forecasts > 20);
}

TEST_CASE("a loop is foreseen where its clock is met, and counted once where it is not") {
    // A register that feeds itself through a path of several gates.
    Netlist netlist = tiny_netlist(
        "module m (input clk, a); FLOP r (.CK(clk), .D(d), .Q(q)); SLOW s (.A(q), .Y(late));\n"
        "NAND n (.A(late), .B(a), .Y(both)); XOR x (.A(both), .B(q), .Y(mixed));\n"
        "XOR y (.A(mixed), .B(a), .Y(d)); endmodule");
    netlist.take_clock("clk");
    const CellTables tables(netlist, Environment(tiny(), {.period_ps = 1000}));
    Random random(1);
    for (const double period_ps : {2000, 110}) {
        INFO(period_ps);
        const Tick period = to_ticks(period_ps);
        Transitions changes(2);
        std::vector<Tick> stops;
        for (Tick cycle = 0; cycle < 200; ++cycle) {
            changes[0].insert(changes[0].end(),
                              {1 + cycle * period, 1 + cycle * period + period / 2});
            if (random.one_in(2)) changes[1].push_back(1 + cycle * period);
            if (cycle % 20 == 19) stops.push_back(1 + (cycle + 1) * period);
        }
        const Transitions expected = simulate_plainly(tables, changes, stops.back());
        const Simulated found = in_windows(tables, changes, stops);
        CHECK(found.nets == expected);
        for (NetId net = first_net; net < netlist.nets(); ++net)
            CHECK(found.activity.toggles[net] == expected[net].size());
        CHECK(expected[netlist.instances[0].outputs[0]].size() > 20);
        CHECK((found.forecast_windows == stops.size()) == (period_ps == 2000));
    }
}

TEST_CASE("a short pulse is priced by its swing, and a pin by how often it moves the output") {
    // Slews of 60 ps from 20 to 80 % are 100 ps from rail to rail. The pin is 0.6 or 1 fF.
    const std::string text =
        replace_all(read_bytes(data_path("tiny.lib")), "_transition (scalar) { values (\"10\")",
                    "_transition (scalar) { values (\"60\")");
    const liberty::Catalog cells = catalog_of(
        replace_all(text, "pin (B) { direction : input; capacitance : 3; }",
                    "pin (B) { direction : input; capacitance : 1; rise_capacitance_range (0.6, "
                    "1); fall_capacitance_range (0.6, 1); }"));
    const Netlist netlist = read_netlist(
        text_stream("m.v", "module m (input a); NAND g (.A(1'b1), .B(a), .Y(y)); endmodule"), "",
        cells.library);
    const EnergyModel model(netlist, Environment(cells, {.period_ps = 1000}), cells);
    const auto input_fj = [&](double width_ps) {
        const EnergyAccount spent = account(
            model.tables, model.tree,
            in_windows(model.tables, {{1, 1 + to_ticks(width_ps)}}, {to_ticks(1000)}).activity);
        CHECK(spent.nominal_switching_fj == near(2 * 2 * 1));
        return spent.input_nets.switching_fj;
    };
    CHECK(input_fj(150) == near(2 * 2 * 0.8));
    CHECK(input_fj(90) == near(2 * 2 * 0.8 * 0.95)); // 45 ps past the middle, at 1 % in each
}

} // namespace flmagen::test
