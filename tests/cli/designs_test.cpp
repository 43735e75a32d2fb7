#include "flows/measure/measure.hpp"
#include "netlist/sim/timed.hpp"
#include "netlist/verilog/cell_models.hpp"
#include "netlist/verilog/reader.hpp"
#include "support.hpp"

namespace flmagen::test {
namespace {

/// A desk with one netlist of the cells of tiny.lib and designs.lib.
struct Design : Desk {
    Design(const std::string& ports, const std::string& body) {
        write("m.v", "module m (" + ports + ");\n" + body + "\nendmodule\n");
    }

    static std::string command(const std::string& flags) {
        return "power --liberty " + data_path("tiny.lib") + " " + data_path("designs.lib") +
               " --netlist m.v -o out " + flags;
    }
    [[nodiscard]] Record power(const std::string& flags) const { return report(command(flags)); }
    [[nodiscard]] double slack_ps(const std::string& flags) const {
        return read_record(flmagen(command(flags + " --json")).output).number("timing.slack_ps");
    }
    [[nodiscard]] double slack_under(const std::string& sdc) const {
        write("m.sdc", "create_clock -period 1000 [get_ports clk]\n" + sdc);
        return slack_ps("--ops 8 --sdc m.sdc");
    }
};

const char* const two_clocks = "FLOP a (.CK(clk), .D(hn), .Q(h)); INV i (.A(h), .Y(hn));"
                               "FLOP b (.CK(h), .D(d), .Q(p)); XOR x (.A(p), .B(h), .Y(s));"
                               "FLOP c (.CK(other), .D(s), .Q(r)); INV j (.A(clk), .Y(falling));"
                               "XOR y (.A(r), .B(e), .Y(t)); FLOP f (.CK(falling), .D(t), .Q(q));";

/// With `clk` at 100 units and `other` at 70, each net's settled changes must be iverilog's.
void check_against_iverilog(const std::string& body) {
    const Design desk("input clk, other, d, e, f0, f1, output q", body);
    std::string text = read_bytes(data_path("tiny.lib"));
    const std::string more = read_bytes(data_path("designs.lib"));
    text.insert(text.rfind('}'),
                more.substr(more.find("  cell (DRIVER)"),
                            more.find("  cell (CLEARED)") - more.find("  cell (DRIVER)")));
    const liberty::Catalog catalog = catalog_of(text);
    Netlist netlist = read_netlist(open_text(desk.path() / "m.v"), "", catalog.library);
    netlist.take_clock("clk");
    netlist.clock_places = {0};
    Constraints constraints{1e5};
    constraints.clocks = {{"clk", {0}}, {"other", {1}, Clock::Pace::flag, 0.7, 0, 0.35}};
    Random random(5);
    std::vector<std::uint64_t> words(300);
    for (std::uint64_t& word : words) word = random.bits() % 32;
    const EnergyModel model(netlist, {catalog, constraints}, catalog);
    const Activity activity =
        simulate(model, Delays::zero, {.inputs = rows_of(5, words), .measured = words.size()});

    std::string bench =
        "module tb; reg clk = 0, other = 0; reg [4:0] in = 0; m dut (clk, other, in[1], in[2], "
        "in[3], in[4], );\n"
        "initial begin #10; forever begin clk = !clk; #50; end end\n"
        "initial begin #10; forever begin other = !other; #35; end end\ninitial begin #11;";
    for (const std::uint64_t word : words) bench += fmt::format(" in = {}; #100;", word);
    bench += " end\n";
    for (NetId net = first_net; net < netlist.nets(); ++net)
        bench += fmt::format("integer n{0} = 0; reg was{0}; initial begin #3 was{0} = dut.{1} === "
                             "1; repeat (6001) begin #5;"
                             " if (dut.{1} === !was{0}) begin n{0} = n{0} + 1; was{0} = !was{0}; "
                             "end end $display(\"{1}=%0d;\", n{0}); end\n",
                             net, netlist.net_names[net]);
    desk.write("tb.v", bench + "initial #30020 $finish; endmodule\n" +
                           replace_all(write_cell_models(netlist.cells()), "reg stored_bit;",
                                       "reg stored_bit = 0;"));
    const std::string counted = "\n" + desk.simulate("tb.v m.v");
    for (NetId net = first_net; net < netlist.nets(); ++net) {
        CHECK(activity.toggles[net] > 0);
        CHECK_SAYS(counted, fmt::format("\n{}={};", netlist.net_names[net], activity.toggles[net]));
    }
}

} // namespace

TEST_CASE("two clocks, a divider and a falling edge toggle as in iverilog") {
    check_against_iverilog(two_clocks);
}

TEST_CASE("a three-state bus toggles as in iverilog") {
    check_against_iverilog("INV i (.A(e), .Y(en)); FLOP a (.CK(clk), .D(d), .Q(p));"
                           "DRIVER u (.A(p), .E(e), .Y(bus)); DRIVER v (.A(f0), .E(en), .Y(bus));"
                           "XOR x (.A(bus), .B(f1), .Y(s)); FLOP b (.CK(other), .D(s), .Q(q));");
}

TEST_CASE("a bus's change is charged once, to the cell that drives it") {
    const Design desk("input a, b, s, t, output y",
                      "DRIVER u (.A(a), .E(s), .Y(y)); DRIVER v (.A(b), .E(t), .Y(y));");
    // The bus rises, is left alone, is taken over at the same level, and falls.
    desk.write("v.csv", "a,b,s,t\n1,0,1,0\n1,1,0,0\n1,1,0,1\n1,0,0,1\n");
    CHECK(desk.power("--vectors v.csv --freq 1000").number("energy_pj.internal") ==
          near(2 * 0.005 / 4));
}

TEST_CASE("supply nets are constants, and fillers and undriven outputs are set apart") {
    const Design tied("input a, output y", "NAND u (.A(a), .B(1'b1), .Y(y));");
    const Design supplied(
        "input a, output y, spare, inout core, VSS",
        "NAND u (.A(a), .B(core), .Y(y), .VDD(core), .VSS(VSS)); DECAP d (); assign spare = 1'bx;");
    const Record plain = tied.power("--freq 1000 --ops 64");
    const Record report = supplied.power("--freq 1000 --ops 64");
    CHECK(report.number("energy_pj.internal") == plain.number("energy_pj.internal"));
    CHECK(report.number("area_um2") == plain.number("area_um2"));
    CHECK(report.number("physical_area_um2") == 7);
    CHECK(report.number("energy_pj.leakage") - plain.number("energy_pj.leakage") == near(0.001));
    CHECK_SAYS(warnings_of(report), "the output 'spare' is undriven");
}

TEST_CASE("a clock tree of inverters is not estimated again") {
    const Design desk(
        "input clk, d, output q",
        "INV i (.A(clk), .Y(n)); INV j (.A(n), .Y(c)); FLOP f (.CK(c), .D(d), .Q(q));");
    // Two edges of 1, 1 and 1.5 fF at 2 fJ each, of two inverters at 1 fJ, and the pin's 4 + 3 fJ.
    CHECK(desk.power("--freq 1000 --ops 16").number("energy_pj.clock") ==
          near(0.014 + 0.004 + 0.007));
}

TEST_CASE("a cell on a rail of its own switches at that voltage") {
    const Design desk("input a, output y", "HIGH_INV u (.A(a), .Y(y));");
    desk.write("v.csv", "a\n0\n1\n");
    CHECK(desk.power("--vectors v.csv --freq 1000").number("energy_pj.switching") ==
          near(0.002 + 0.5 * 16 / 2 / 1000));
}

TEST_CASE("recovery and clock gates are timed, and a gate may be active low") {
    // An input arrives at 40 ps.
    CHECK(Design("input clk, a, output q", "CLEARED f (.CK(clk), .D(a), .RN(a), .Q(q));")
              .slack_ps("--freq 2000") == near(500 - 40 - 700));
    const Design gated("input clk, en, d, output q",
                       "LOW_GATE g (.CK(clk), .EN(en), .G(c)); FLOP f (.CK(c), .D(d), .Q(q));");
    CHECK(gated.slack_ps("--freq 4000") == near(250 - 40 - 300));
    CHECK_FALSE(contains(warnings_of(gated.power("--freq 1000 --range en=0")), "ever changed"));
    CHECK_SAYS(warnings_of(gated.power("--freq 1000 --range en=1 --ops 64")),
               "no flip-flop ever changed");
    const Design bare("input clk, en, d, output q",
                      "SLOW s (.A(en), .Y(late)); SLOW t (.A(late), .Y(later)); NAND g (.A(clk), "
                      ".B(later), .Y(n)); INV i (.A(n), .Y(c)); FLOP f (.CK(c), .D(d), .Q(q));");
    CHECK(bare.slack_ps("--freq 1000 --ops 8") < 1000 - 45 - 1);
}

TEST_CASE("clocks are found, may be given frequencies, and share the power") {
    const Design desk("input clk, other, d, e, output q", two_clocks);
    const Record report = desk.power("--clock other=250 clk --freq 100 --ops 1000");
    CHECK(report.number("frequency_mhz") == 250);
    CHECK(report.text("clocks.1.source") == "--freq");
    CHECK(report.number("clocks.1.frequency_mhz") == 100);
    CHECK(report.text("clocks.2.source") == "divided from clk");
    CHECK(report.number("clocks.2.frequency_mhz") == near(50, 0.01));
    double sum_w = 0;
    for (const Record& clock : report.array("clocks")) sum_w += clock.number("power_w");
    CHECK(sum_w / report.number("power_w") == near(1));
    CHECK(desk.power("--ops 8").text("parameters.clock") == "clk,other");
    desk.check_refusal(Design::command("--clock clk=fast"), 2, "needs a frequency");
    desk.check_refusal(Design::command("--clock clk,clk"), 2, "twice");
}

TEST_CASE("bits of a bus may be the clock and the reset") {
    const std::string body = "CLEARED f (.CK({}), .RN({}), .D(d), .Q(q));";
    const Record apart =
        Design("input clk, rst_n, d, output q", fmt::format(fmt::runtime(body), "clk", "rst_n"))
            .power("--freq 500 --ops 64 --reset rst_n --range d=1");
    const Record joined = Design("input [1:0] io, input d, output q",
                                 fmt::format(fmt::runtime(body), "io[1]", "io[0]"))
                              .power("--freq 500 --ops 64 --reset io[0]=0 --range d=1");
    CHECK(joined.text("parameters.clock") == "io[1]");
    CHECK(joined.number("energy_pj.total") == apart.number("energy_pj.total"));
}

TEST_CASE("with no clock given, a slow design is measured at the fastest that it meets") {
    std::string chain = "INV i (.A(clk), .Y(c)); FLOP f (.CK(c), .D(n200), .Q(q)); assign n0 = d;";
    for (int i = 0; i < 200; ++i) chain += fmt::format("SLOW s{0} (.A(n{0}), .Y(n{1}));", i, i + 1);
    const Design desk("input clk, d, output q", chain);
    const Record report = desk.power("--ops 8");
    CHECK_SAYS(warnings_of(report), "the fastest that is met");
    CHECK(report.number("timing.slack_ps") >= 0);
    CHECK(desk.slack_ps(fmt::format("--freq {}", 1.02 * report.number("frequency_mhz"))) < 0);
}

TEST_CASE("a design that cannot be simulated has its area and cells") {
    for (const char* body : {"NAND u (.A(a), .B(z), .Y(y)); INV v (.A(y), .Y(w));",
                             "NAND u (.A(a), .B(a), .Y(y)); INV v (.A(a), .Y(y));"}) {
        const Completion run = Design("input a, output y", body).flmagen(Design::command("--json"));
        CHECK(run.exit_code == 2);
        CHECK(read_record(run.output).number("cells.INV") == 1);
        CHECK_FALSE(read_record(run.output).has("energy_pj.total"));
    }
}

TEST_CASE("a flip-flop of two bits is one cell, whose clock pin is paid once") {
    const Design desk("input clk, input [1:0] d, output [1:0] q",
                      "FLOP2 f (.CK(clk), .D(d), .Q(q));");
    desk.write("v.csv", "d\n0\n3\n1\n0\n");
    const Record report = desk.power("--vectors v.csv --freq 1000");
    CHECK(report.number("cells.FLOP2") == 1);
    CHECK(report.number("area_um2") == 14);
    CHECK(report.number("energy_pj.internal") == near(4 * 0.010 / 4));
    CHECK(report.number("cell_types.0.energy_pj") == near(2 * 0.006 + 0.010 + 0.001));
}

TEST_CASE("a macro's energy is the sum over its pins' tables") {
    const Design desk("input clk, input [1:0] a, output [1:0] y",
                      "wire [1:0] q; RAM r (.CK(clk), .A(a), .Q(q)); INV i (.A(q[0]), .Y(y[0])); "
                      "INV j (.A(q[1]), .Y(y[1]));");
    CHECK_SAYS(warnings_of(desk.power("--freq 500")),
               "give --vcd with the design's inputs and those outputs");
    const std::string head = "$timescale 1ns $end $scope module m $end $var wire 1 c clk $end $var "
                             "wire 2 a a [1:0] $end ";
    const std::string changes = "$upscope $end $enddefinitions $end #0 0c b00 a b00 q #1 1c b11 a "
                                "#2 0c #3 1c b01 q #4 0c #5 1c b10 a b10 q #6 0c #7 1c #8 0c #9\n";
    desk.write("d.vcd", head + "$var wire 2 q q [1:0] $end " + changes);
    const Record report = desk.power("--vcd d.vcd");
    REQUIRE(report.number("ops") == 4);
    CHECK(report.text("cell_types.1.name") == "RAM");
    // 8 edges of the clock, 3 of the address, 3 of the outputs into 1 fF, and 50 uW for 9 ns.
    CHECK(report.number("cell_types.1.energy_pj") * 4 ==
          near(8 * 0.2 + 3 * 0.03 + 3 * (0.07 + 0.002) + 0.45));
    desk.write("d.vcd", head + "$var wire 2 q unrelated [1:0] $end " + changes);
    desk.check_refusal(Design::command("--vcd d.vcd"), 2, "which a macro with no function drives");
}

TEST_CASE("a dump sets the pace of each clock") {
    const Design desk("input [1:0] c, input d, output q",
                      "FLOP a (.CK(c[1]), .D(d), .Q(p)); FLOP b (.CK(c[0]), .D(p), .Q(q));");
    std::string dump = "$timescale 1ns $end $scope module m $end $var wire 2 c c [1:0] $end $var "
                       "wire 1 d d $end $upscope $end $enddefinitions $end";
    for (int time = 0; time <= 240; ++time)
        dump += fmt::format(" #{} b{}{} c {}d\n", 5 * time, time % 2, time / 3 % 2, time / 8 % 2);
    desk.write("d.vcd", dump);
    const Record report = desk.power("--vcd d.vcd --clock c[1]");
    CHECK(report.number("ops") == 120);
    CHECK(report.number("clocks.1.frequency_mhz") == near(100.0 / 3, 0.02));
}

TEST_CASE("an SDC file's delays, loads and exceptions move the slack as they should") {
    const Design desk("input clk, input [1:0] a, output y",
                      "FLOP f (.CK(clk), .D(a[0]), .Q(p)); INV i (.A(p), .Y(n)); FLOP g (.CK(clk), "
                      ".D(n), .Q(y));");
    CHECK(
        desk.slack_under(
            "set share 0.3\nset_input_delay [expr {1000 * $share}] -clock clk [get_ports a[0]]") ==
        near(1000 - 300 - 5));
    CHECK(desk.slack_under("set_output_delay 1200 -clock clk [all_outputs]") ==
          near(1000 - 1200 - 40));
    const std::string late = "set_input_delay 2500 -clock clk [all_inputs -no_clocks]\n";
    CHECK(desk.slack_under(late + "set_multicycle_path 3 -from [get_ports a] -to [get_pins f/D]") ==
          near(3000 - 2500 - 5));
    CHECK(desk.slack_under(late + "set_false_path -to [get_cells f]") > 900);
    CHECK(desk.slack_under(late + "set_false_path -through [get_nets n]") < 0);
    const double usual_ps = desk.slack_under("");
    CHECK(desk.slack_under("set_load 4 [get_nets n]") == near(usual_ps - 8));
    CHECK(desk.slack_under("set_clock_uncertainty 25 clk") == near(usual_ps - 25));
    const Design inverter("input clk, a, output y", "INV i (.A(a), .Y(y));");
    CHECK(inverter.slack_under("set_input_transition 30 a\nset_load 5 y") ==
          near(1000 - 40 - 23 - 5));
}

TEST_CASE("an SDC file's generated clocks count, and flmagen's own file reads back") {
    const Design desk(
        "input clk, d, output q",
        "FLOP a (.CK(clk), .D(hn), .Q(h)); INV i (.A(h), .Y(hn)); FLOP b (.CK(h), .D(d), .Q(q));");
    CHECK(desk.slack_under("create_generated_clock -name half -source clk -divide_by 2 [get_pins "
                           "a/Q]\nset_output_delay 1500 -clock half q") == near(2000 - 1500 - 40));
    const Record first = desk.power("--freq 800 --wire-cap 0.5 --ops 64");
    desk.write("own.sdc", desk.read("out/m.sdc"));
    const Record again = desk.power("--sdc own.sdc --ops 64");
    CHECK(again.number("timing.slack_ps") == near(first.number("timing.slack_ps")));
    CHECK(again.number("energy_pj.switching") == near(first.number("energy_pj.switching")));
    CHECK(warnings_of(again) == warnings_of(first));
}

TEST_CASE("an SDC file is told what has no effect, and gets no files or programs") {
    const Design desk("input clk, d, output q", "FLOP f (.CK(clk), .D(d), .Q(q));");
    desk.write("m.sdc", "create_clock -period 900 clk\nset_max_fanout 4 [current_design]\nset_load "
                        "1 [get_ports gone]\n");
    const std::string warnings = warnings_of(desk.power("--sdc m.sdc --ops 8"));
    CHECK_SAYS(warnings, "'set_max_fanout' has no effect");
    CHECK_SAYS(warnings, "nothing that 'gone' names");
    for (const auto& [line, complaint] :
         {std::pair("exec true", "cannot use 'exec'"), std::pair("open m.v", "cannot use 'open'"),
          std::pair("create_clock -period $nothing clk", "m.sdc:2: can't read"),
          std::pair("create_clock -period 0 clk", "m.sdc:2: create_clock needs a period")}) {
        desk.write("m.sdc", std::string("# constraints\n") + line);
        desk.check_refusal(Design::command("--sdc m.sdc"), 2, complaint);
    }
}

TEST_CASE("RTL keeps its clocks and its exceptions through synthesis") {
    if (lacks("osu018")) return;
    const Desk desk;
    desk.write(
        "m.v",
        "module m (input [1:0] io, input slow, input [11:0] a, output reg [11:0] y, output reg "
        "[1:0] n);\n"
        "reg half; reg [11:0] held; always @(posedge io[0]) begin half <= !half; held <= a; y <= "
        "held * held; end\n"
        "always @(posedge half) n[0] <= io[1]; always @(negedge slow) n[1] <= n[0]; endmodule");
    const std::string clocks =
        "create_clock -name fast -period 1.2 [get_ports {io[0]}]\ncreate_clock -period 9.6 slow\n";
    desk.write("m.sdc", clocks + "set_multicycle_path 8 -from [get_cells held*]\n");
    const Record report = desk.report("power --pdk $PDK --rtl m.v --sdc m.sdc --ops 64");
    CHECK(report.is_true("timing.met"));
    CHECK(report.array("clocks").size() == 3);
    desk.write("m.sdc", clocks);
    desk.check_refusal("power --pdk $PDK --rtl m.v --sdc m.sdc --ops 64", 1, "timing is missed");
}

} // namespace flmagen::test
