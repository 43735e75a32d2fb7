// What `flmagen power` shares with the main job: constraints, closure, the check and the SAIF.
#include "netlist/activity/saif.hpp"
#include "support.hpp"

namespace flmagen::test {

TEST_CASE("a header's range holds only where its module is the top, whatever the files' order") {
    const Desk desk;
    desk.report("--unit exp --bits 10 --pdk $PDK --until verilog -o job");
    desk.write("w.v", "module w (input clk, input [31:0] x, output [9:0] y);\n"
                      "  flmagen_exp u (.clk(clk), .x({1'b0, x[31:23]}), .y(y));\nendmodule");
    const std::string power = "power --pdk $PDK --rtl ";
    const Record first = desk.report(power + "job/flmagen_exp.v w.v");
    CHECK_FALSE(contains(first.text("activity.source"), "x="));
    CHECK(first.number("energy_pj.total") ==
          near(desk.report(power + "w.v job/flmagen_exp.v").number("energy_pj.total"), 0.03));
    CHECK_SAYS(
        desk.report(power + "w.v job/flmagen_exp.v --top flmagen_exp").text("activity.source"),
        "x=0..709");
}

TEST_CASE("a header's multicycle paths reach each copy of its module, and no other register") {
    const Desk desk;
    desk.write("n.v",
               "// Module inner: a test.\n// Made by flmagen 0.1.0 with: flmagen\n"
               "// Paths from the registers hold_ff* take 3 cycles; see the SDC file.\n"
               "module inner (input clk, d, output q); FLOP hold_ff1 (.CK(clk), .D(d), .Q(n));\n"
               "  FLOP other (.CK(clk), .D(n), .Q(q)); endmodule\n"
               "module outer (input clk, d, output q); FLOP hold_ff2 (.CK(clk), .D(d), .Q(n));\n"
               "  inner u (clk, n, q); endmodule\n");
    const std::string power =
        "power --netlist n.v -o run --freq 100 --liberty " + data_path("tiny.lib");
    desk.report(power);
    CHECK_SAYS(desk.read("run/outer.sdc"), "3 -setup -from [get_cells {flat_g1}]");
    CHECK_SAYS(desk.read("run/outer.mapped.v"), "flat_g1 (.CK(clk), .D(n)");
    desk.report(power + " --top inner");
    CHECK_SAYS(desk.read("run/inner.sdc"), "3 -setup -from [get_cells {hold_ff1}]");
}

TEST_CASE("a generated dot unit meets its own clock through --rtl") {
    const Desk desk;
    for (const std::string& pdk : installed_pdks()) {
        const Record job =
            desk.report("--unit flma-dot --E 5 --F 10 --until synth -o job --pdk " + pdk);
        const Record rtl = desk.report(
            "power --rtl job/flmagen_flma_dot.v --reset rst --ops 256 -o rtl --pdk " + pdk);
        CHECK(rtl.number("frequency_mhz") == job.number("frequency_mhz"));
        CHECK(rtl.is_true("timing.met"));
        CHECK_SAYS(desk.simulate("job/flmagen_flma_dot_tb.v rtl/netlist.v rtl/cells.v"), "PASS");
    }
}

TEST_CASE("RTL is mapped for the clock of its dump") {
    if (lacks("osu018")) return;
    // The adder takes 3,860 ps at its smallest, and 3,750 ps at its fastest.
    const Desk desk;
    desk.write("m.v", "module m (input clk, input [15:0] a, b, output reg [16:0] y);\n"
                      "  always @(posedge clk) y <= a + b;\nendmodule");
    desk.write("tb.v",
               "`timescale 1ps / 1ps\nmodule tb; reg clk = 0; reg [15:0] a = 0, b = 0; m dut (clk, "
               "a, b, );\n"
               "  always #1900 clk = !clk; always @(posedge clk) {a, b} <= $random;\n"
               "  initial begin $dumpfile(\"d.vcd\"); $dumpvars; #200000 $finish; end\nendmodule");
    desk.simulate("tb.v m.v");
    const Record dumped = desk.report("power --pdk $PDK --rtl m.v --vcd d.vcd");
    CHECK(dumped.number("frequency_mhz") == near(1e6 / 3800));
    CHECK(dumped.is_true("timing.met"));
    desk.report("power --pdk $PDK --rtl m.v -o slow");
    desk.check_refusal("power --pdk $PDK --netlist slow/netlist.v --vcd d.vcd", 1,
                       "timing is missed");
}

TEST_CASE("a fault that is put in after sizing is caught, in logic and at any pin of a register") {
    if (lacks("osu018")) return;
    Desk desk;
    desk.write(
        "m.v",
        "module m (input clk, rst_n, a, b, output reg y, z);\n"
        "  always @(posedge clk) y <= !(a & b);\n"
        "  always @(posedge clk or negedge rst_n) if (!rst_n) z <= 0; else z <= a;\nendmodule");
    // With one job OpenSTA, which puts the fault in, ends before the check begins.
    const std::string power = "power --pdk $PDK --rtl m.v --reset rst_n --jobs 1";
    CHECK_SAYS(desk.report(power).text("verification.summary"),
               "equals the design that Yosys read");
    desk.environment = {"FLMAGEN_STA=./sta"};
    for (const char* file : {"netlist.v", "m.mapped.v"})
        for (const char* fault :
             {"/AND2/s/(a)/(b)/", "s/\\.R([^)]*)/.R(a)/", "/DFFSR/s/\\.CLK(clk)/.CLK(b)/",
              "/DFFSR/s/\\.D([^)]*)/.D(b)/", "s/DFFPOSX1/DFFNEGX1/"}) {
            INFO(file, fault);
            desk.write_script(
                "sta",
                fmt::format("sta \"$@\" && if [ -e {0} ]; then sed -i '{1}' {0}; fi", file, fault));
            desk.check_refusal(power, 1, "the mapped netlist is wrong");
        }
}

TEST_CASE("the SAIF has every cell's pins, nested as the design is, and each rail is declared") {
    const Desk desk;
    desk.write("v.csv", "a\n1\n0\n1\n0\n");
    const std::string power = "power --freq 100 --netlist " + data_path("cases/nested.v") +
                              " --liberty " + data_path("tiny.lib");
    const Record run = desk.report(power + " --vectors v.csv -o run");
    const Saif saif = read_saif(open_text(desk.path() / "run/activity.saif"));
    std::map<std::string, std::uint64_t> toggles;
    for (std::uint32_t scope = 0; scope < saif.names.scopes.size(); ++scope)
        for (const SignalNames::Signal& signal : saif.names.scopes[scope].signals)
            toggles[saif.names.path(scope) + ":" + signal.name] =
                saif.counts[signal.first_source].toggles;
    CHECK(toggles == decltype(toggles){{"top:a", 4},
                                       {"top:y", 4},
                                       {"top/s:n", 4},
                                       {"top/s/u:A", 4},
                                       {"top/s/u:Y", 4},
                                       {"top/s/v:A", 4},
                                       {"top/s/v:Y", 4}});
    CHECK(desk.report(power + " --saif run/activity.saif").number("energy_pj.switching") ==
          near(run.number("energy_pj.switching")));

    desk.report("power --freq 100 -o run --netlist " + data_path("hierarchy.v") + " --liberty " +
                data_path("tiny.lib"));
    int rails = 0;
    for (const std::string& cell :
         split(replace_all(desk.read("run/cells.lib"), " cell (", "@"), "@"))
        for (const std::string rail : {"rail0", "rail1"}) {
            rails += contains(cell, "related_pg_pin : " + rail) ? 1 : 0;
            CHECK(contains(cell, "related_pg_pin : " + rail) == contains(cell, "pg_pin (" + rail));
        }
    CHECK(rails > 0);
    CHECK_SAYS(desk.read("run/cells.lib"), "voltage_map");
}

} // namespace flmagen::test
