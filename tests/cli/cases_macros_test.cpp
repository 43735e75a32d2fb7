#include "cli/cases.hpp"

namespace flmagen::test::cases {
namespace {

/// `clock` is what its clock pin has besides.
std::string ram(const std::string& clock, double delay_ps = 50, double area_um2 = 100) {
    return cell("RAM", area_um2,
                input("CK", "clock : true;" + clock) + input("A") +
                    "bus (D) { bus_type : two; direction : input; capacitance : 1;" +
                    setup_of(100) + " }\n" + output("Q", launch(delay_ps)));
}

std::string pll() { return cell("PLL", 1000, input("REF", energy(1)) + output("OUT", "")); }

std::string pad() {
    return cell("PAD", 100,
                "pad_cell : true;\n" + input("A") + input("OE") +
                    "pin (P) { direction : inout; capacitance : 10; function : \"A\"; three_state "
                    ": \"!OE\";" +
                    delay("A", 10) + delay("OE", 10, "timing_type : three_state_enable;") +
                    energy(1, "A OE") + " }\n" +
                    output("Y", "function : \"P\";" + delay("P", 10) + energy(1, "P")));
}

std::string clock_gate(const std::string& rows) {
    return cell("ICG", 2,
                "clock_gating_integrated_cell : latch_posedge;\nstatetable (\"CK E\", \"IQ IQN\") "
                "{ table : \"" +
                    rows + "\"; }\n" + input("CK", "clock_gate_clock_pin : true;") +
                    input("E", "clock_gate_enable_pin : true;") +
                    "pin (IQ) { direction : internal; internal_node : IQ; }\n"
                    "pin (IQN) { direction : internal; internal_node : IQN; }\n" +
                    output("G", "clock_gate_out_pin : true; state_function : \"CK & IQ\";" +
                                    delay("CK", 10) + energy(1, "CK")));
}

} // namespace

TEST_CASE("a SPEF file names the pins of wide cells and macros as their library does") {
    const Case desk(
        "spef-wide-cell",
        ram(energy(5)) +
            cell("DFF2", 2,
                 "ff_bank (IQ, IQN, 2) { clocked_on : \"CK\"; next_state : \"D\"; }\n" +
                     input("CK", "clock : true;") +
                     "bundle (D) { members (D0, D1); direction : input; capacitance : 1; }\n"
                     "bundle (Q) { members (Q0, Q1); direction : output; function : \"IQ\";" +
                     launch(10) + energy(1, "CK") + " }\n"));
    const Record report = desk.power("--freq 1000 --ops 2000 --spef t.spef");
    CHECK(report.number("wires.total_ff") == near(50));
    CHECK(energy_pj(report) == about(0.0237));
    desk.write(
        "n.v",
        "module top (input clk, a, b, output y, z); RAM r (.CK(clk), .A(clk), .D({b, a}), .Q(y));\n"
        "  INV i (.A(y), .Y(z)); endmodule");
    std::string spef = desk.read("t.spef");
    for (const auto& [from, to] :
         {std::pair("r:D0", "r:D[0]"), {"r:D1", "r:D\\[1\\]"}, {"r:Q0", "r:Q"}, {"r:Q1", "i:Y"}})
        spef = replace_all(spef, from, to);
    desk.write("t.spef", spef);
    CHECK(desk.power("--freq 1000 --spef t.spef").number("wires.coverage_percent") == 100);
    desk.write("t.spef", replace_all(spef, "r:D[0]", "r:D[1]"));
    desk.check_refusal(Case::command("--freq 1000 --spef t.spef"), 2, "another design");
}

TEST_CASE("a macro's output can be the clock") {
    const Case desk("clock-from-macro", pll());
    for (const char* flags : {"--vcd d.vcd", "--vcd d.vcd --sdc c.sdc", "--ops 40 --sdc c.sdc",
                              "--ops 40 --freq 1000"}) {
        const Record report = desk.power(flags);
        INFO(std::string(flags));
        CHECK(report.number("frequency_mhz") == near(1000));
        CHECK(report.number("ops") == 40);
        CHECK(report.number("clocks.0.registers") == 2);
        CHECK(report.number("energy_pj.clock") > 0.002);
        CHECK(report.number("timing.slack_ps") == near(1000 - 25));
    }
}

TEST_CASE("a macro's delay counts once, whether or not the dump has it") {
    const Case desk(
        "macro-delay-twice",
        cell("RAM", 1000, input("CK", "clock : true;" + energy(1)) + output("Q", launch(600))));
    CHECK(energy_pj(desk.power("--vcd d.vcd")) == about(0.0105));
    CHECK(energy_pj(desk.power("--vcd d.vcd")) == near(energy_pj(desk.power("--vcd nodelay.vcd"))));
}

TEST_CASE("a macro without power tables is named") {
    const char* const warning = "no power tables for the macro 'RAM'";
    const auto warnings_for = [](const std::string& clock) {
        return warnings_of(
            Case("macro-without-power",
                 cell("RAM", 1000,
                      input("CK", "clock : true;" + clock) + input("A") + output("Q", launch(100))))
                .power("--vcd d.vcd"));
    };
    CHECK_SAYS(warnings_for(""), warning);
    CHECK_FALSE(contains(warnings_for(energy(1)), warning));
}

TEST_CASE("a macro may be of another corner, with a warning if it is used") {
    const Case desk("macro-other-corner");
    desk.write("ram.lib", library(cell("RAM", 100, input("A")), "nom_voltage : 0.9;"));
    const std::string power = "power --liberty t.lib ram.lib --netlist n.v --freq 1000 -o out";
    CHECK(warnings_of(desk.report(power)).empty());
    desk.write("n.v", replace_all(desk.read("n.v"), "endmodule", "RAM m (.A(en)); endmodule"));
    CHECK_SAYS(warnings_of(desk.report(power)), "'RAM' has the figures of another corner (0.9 V");
    desk.write("ram.lib", library(gate("NOR", "A B", "!(A + B)", 10), "nom_voltage : 0.9;"));
    desk.check_refusal(power, 2, "give standard cells of one corner");
}

TEST_CASE("RTL is mapped round its macros") {
    const Case desk("macro-in-rtl", ram(energy(5)));
    desk.write("n.v", replace_all(desk.read("n.v"), ".D(", ".A(1'b0), .D("));
    const Record report = desk.report("power --liberty t.lib --rtl n.v --vcd d.vcd -o out");
    CHECK(report.number("cells.RAM") == 1);
    CHECK(report.number("cells.INV") == 2);
    CHECK(report.number("timing.slack_ps") == near(1000 - 10 - 10 - 100));
    // The netlist that it wrote stands by itself.
    CHECK(energy_pj(
              desk.report("power --liberty t.lib --netlist out/netlist.v --vcd d.vcd -o again")) ==
          near(energy_pj(report)));
    const Record random = desk.report("power --liberty t.lib --rtl n.v --freq 1000 -o random");
    CHECK_SAYS(warnings_of(random), "its outputs get random values");
    CHECK(energy_pj(random) > 0.010);
}

TEST_CASE("a macro's outputs are found in a dump of the RTL, however deep") {
    const Case desk("", ram(energy(5)));
    desk.write("m.v", "module bank (input clk, output z); wire data; RAM r (.CK(clk), .A(1'b0), "
                      ".D(2'b0), .Q(data));\n"
                      "  assign z = !data; endmodule\nmodule top (input clk, output y); bank u "
                      "(clk, y); endmodule\n");
    std::string dump =
        "$timescale 1ps $end $scope module top $end $var wire 1 c clk $end $scope module u $end "
        "$var wire 1 d data $end $upscope $end $upscope $end $enddefinitions $end #0 0c 0d\n";
    for (int cycle = 1; cycle <= 20; ++cycle)
        dump += fmt::format("#{} 1c {}d #{} 0c\n", 1000 * cycle, cycle % 2, 1000 * cycle + 500);
    desk.write("d.vcd", dump);
    CHECK(desk.report("power --liberty t.lib --rtl m.v --vcd d.vcd -o out")
              .number("energy_pj.switching") == near(2 * 0.0005));
}

TEST_CASE("a macro stands beside the rows of a placement") {
    if (lacks("graywolf")) return;
    const Case desk(
        "place-with-macro",
        cell("RAM", 10000, input("CK", "clock : true;" + energy(1)) + output("Q", launch(600))));
    const std::string flags = "--freq 1000 --place --wire-ff-per-um 0.2";
    CHECK(desk.power(flags).number("wires.length_um") ==
          near(desk.report("power --liberty t.lib --netlist logic.v -o logic " + flags)
                   .number("wires.length_um"),
               0.3));
}

TEST_CASE("a fault in a macro's tables is named with its place, and the area is kept") {
    const auto refusal = [](const std::string& name, const std::string& cells,
                            const std::string& part) {
        const Case desk(name, cells);
        desk.check_refusal(Case::command("--vcd d.vcd"), 2, part);
        CHECK(read_record(desk.read("out/report.json")).number("area_um2") == 100);
    };
    refusal("huge-macro-power", ram(energy(1.5e13)), "the cell 'RAM' cannot be simulated: t.lib:");
    refusal("huge-macro-power", ram(energy(1.5e13)), "the pin 'CK' spends 1.5e+13 fJ");
    refusal(
        "power-template",
        "lu_table_template (p) { variable_1 : input_transition_time; index_1 (\"1, 100\"); }\n" +
            ram("internal_power () { rise_power (p) { values (\"5, 5\"); } }"),
        "the table template 'p' is of the wrong kind");
}

TEST_CASE("a clock gate's state table may have the inverse as a second node") {
    const std::string open = "L L : - - : L H, L H : - - : H L, ";
    CHECK(energy_pj(Case("statetable-two-nodes", clock_gate(open + "H - : - - : N N"))
                        .power("--freq 1000 --ops 2000")) == about(0.00365));
    Case("statetable-two-nodes", clock_gate(open + "H - : - - : N L"))
        .check_refusal(Case::command("--freq 1000"), 2, "statetable");
}

TEST_CASE("a bidirectional pad reads what it drives, and a bus keeper is a load") {
    const Case desk("bidirectional-pad",
                    pad() + cell("KEEP", 1,
                                 "pin (Z) { direction : inout; capacitance : 4; function : \"Z\"; "
                                 "three_state : \"1\"; }\n"));
    // In half the cycles a, p and y switch: 1, 10 + 1 and 1 fF at 0.5 fJ each, and 1 fJ for p and
    // for y.
    const std::string flags = "--freq 1000 --ops 2000 --range oe=1";
    const double driven_pj = energy_pj(desk.power(flags));
    CHECK(driven_pj == about((13 * 0.5 + 2) / 2 / 1000));
    CHECK(energy_pj(desk.report("power --liberty t.lib --rtl n.v -o rtl " + flags)) ==
          near(driven_pj));
    CHECK_SAYS(warnings_of(desk.power("--freq 1000 --range oe=0")),
               "nothing drives a bidirectional pad such as 'p'");
    desk.write("n.v", replace_all(desk.read("n.v"), "endmodule", "KEEP k (.Z(p)); endmodule"));
    CHECK(energy_pj(desk.power(flags)) - driven_pj == about(4 * 0.5 / 2 / 1000));
}

TEST_CASE("a design without registers needs no flip-flop in its library") {
    const Case desk("lib-no-flop");
    desk.write("t.lib", library(gates()));
    const Record report = desk.power("--freq 1000 --ops 2000");
    CHECK(energy_pj(report) == about(0.00075));
    CHECK(report.number("timing.slack_ps") == near(990));
    CHECK_SAYS(warnings_of(report), "the inputs are ideal");
    desk.write("m.v",
               "module m (input clk, d, output reg q); always @(posedge clk) q <= d; endmodule");
    desk.check_refusal("power --liberty t.lib --rtl m.v -o rtl", 2, "no rising-edge flip-flop");
}

} // namespace flmagen::test::cases
