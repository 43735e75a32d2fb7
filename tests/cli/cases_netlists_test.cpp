#include "cli/cases.hpp"

namespace flmagen::test::cases {

TEST_CASE("a dump without gate delays is found out, and can be replayed") {
    const Case desk("dump-without-delays");
    const Record counted = desk.power("--vcd d.vcd");
    CHECK(energy_pj(counted) == about(0.0079));
    CHECK_SAYS(warnings_of(counted), "the dump has no gate delays");
    CHECK_SAYS(warnings_of(counted), "--replay");
    const Record replayed = desk.power("--vcd d.vcd --replay");
    CHECK(energy_pj(replayed) == about(0.0094));
    CHECK_FALSE(contains(warnings_of(replayed), "delays"));
    desk.check_refusal(Case::command("--replay"), 2, "without --vcd");
}

TEST_CASE("a dump with delays gets no such warning, though nothing in it glitches") {
    const Case desk;
    desk.write(
        "n.v",
        "module top (input a, output y); INV i (.A(a), .Y(n)); INV j (.A(n), .Y(y)); endmodule");
    const auto warnings_for = [&](int delay_ps) {
        std::string dump =
            "$timescale 1ps $end $scope module top $end $var wire 1 a a $end $var wire 1 n n $end "
            "$var wire 1 y y $end $upscope $end $enddefinitions $end #0 0a 1n 0y\n";
        for (int step = 1; step < 10; ++step)
            dump += fmt::format("#{} {}a #{} {}n #{} {}y\n", 1000 * step, step % 2,
                                1000 * step + delay_ps, 1 - step % 2, 1000 * step + 2 * delay_ps,
                                step % 2);
        desk.write("d.vcd", dump);
        return warnings_of(desk.power("--vcd d.vcd"));
    };
    CHECK(warnings_for(10).empty());
    CHECK_SAYS(warnings_for(1), "gate delays of only 10 % of the library's");
}

TEST_CASE("a register that is stored inverted starts at its own zero in the netlist written") {
    if (lacks("sky130hd")) return;
    const Case desk("inverted-start");
    const std::string power = "power --pdk sky130hd --range we=0 --ops 500 ";
    const double from_rtl_pj = energy_pj(desk.report(power + "--rtl m.v -o out"));
    REQUIRE(contains(desk.read("out/netlist.v"), "(* init = 1'b1 *)"));
    CHECK(energy_pj(desk.report(power + "--netlist out/netlist.v -o again")) == near(from_rtl_pj));
}

TEST_CASE("Verilator's SAIF numbers every bus from its right end") {
    const Case desk("verilator-saif");
    CHECK(energy_pj(desk.power("--freq 1000 --saif d.saif")) == near(0.002));
    CHECK(energy_pj(desk.report(
              "power --liberty t.lib --netlist descending.v --freq 1000 --saif d.saif -o down")) ==
          near(0.002));
    CHECK(desk.power("--freq 1000 --saif d.saif").number("energy_pj.internal") == near(0.001));
    desk.write("n.v",
               replace_all(desk.read("n.v"), ".Y(y));", ".Y(_1_)); INV l (.A(_1_), .Y(y));"));
    desk.check_refusal(Case::command("--freq 1000 --saif d.saif"), 2, "--trace-underscore");
}

TEST_CASE("a three-state output may keep another level without delays than with them") {
    if (lacks("sky130hd")) return;
    CHECK(energy_pj(
              Case("tristate-output-race").report("power --pdk sky130hd --netlist t.v --freq 50")) >
          0);
}

TEST_CASE("a loop that settles is simulated") {
    const Case desk("nand-latch");
    const Record random = desk.power("--freq 1000 --ops 2000");
    CHECK_FALSE(contains(warnings_of(random), "held"));
    CHECK(random.number("toggles_per_op") < 2 * random.number("zero_delay_toggles_per_op"));
    // Set, hold, reset, hold: each of s, r, q and qn switches twice.
    desk.write("v.csv", "s,r,a\n1,0,0\n1,1,0\n0,1,0\n1,1,0\n1,0,0\n1,1,0\n0,1,0\n1,1,0\n1,0,0\n");
    CHECK(desk.power("--freq 1000 --vectors v.csv").number("energy_pj.internal") * 9 ==
          near(8 * 0.001, 0.2));
    desk.write(
        "m.v",
        "module top (input s, r, output q); wire qn = !(r & q); assign q = !(s & qn); endmodule");
    desk.write("held.csv", "s,r\n0,1\n1,1\n1,1\n1,1\n");
    const Record from_rtl = desk.outcome("power --liberty t.lib --rtl m.v --freq 1000 -o rtl");
    CHECK_FALSE(contains(warnings_of(from_rtl), "held"));
    CHECK(energy_pj(from_rtl) > 0.001);
}

TEST_CASE("a loop that never settles is held, and named") {
    const Case desk;
    const std::string rest =
        " INV j (.A(p), .Y(q)); INV k (.A(q), .Y(y)); INV other (.A(a), .Y(z)); endmodule";
    for (const char* first : {"INV i (.A(y), .Y(p));", "NAND i (.A(y), .B(en), .Y(p));"}) {
        desk.write("n.v", "module top (input a, en, output y, z); " + std::string(first) + rest);
        const Record report = desk.power("--freq 1000 --ops 2000");
        CHECK_SAYS(warnings_of(report), "the loop through the cell");
        CHECK_SAYS(warnings_of(report), "is held still");
        CHECK(energy_pj(report) < 0.005);
    }
    CHECK(warnings_of(desk.power("--freq 1000 --range en=0")).empty());
    desk.write("m.v", "module top (input en, output y); assign y = !(y & en); endmodule");
    CHECK_SAYS(warnings_of(desk.outcome("power --liberty t.lib --rtl m.v --freq 1000 -o rtl")),
               "is held still");
}

TEST_CASE("arrays of instances share out a bus, and repeat a single wire") {
    const Case desk("instance-array");
    CHECK(desk.power("--freq 1000").number("cells.INV") == 4);
    desk.write(
        "n.v",
        "module pair (input [1:0] i, output o); NAND g (.A(i[0]), .B(i[1]), .Y(o)); endmodule\n"
        "module top (input [3:0] a, input e, output [1:0] y); wire [1:0] n;\n"
        "  pair u[0:1] (a, n); NAND v[2:1] (.A(n), .B(e), .Y(y)); endmodule");
    // The leftmost instance gets the highest bits, so only it switches.
    desk.write("v.csv", "a,e\n0,0\n12,0\n");
    const Record report = desk.power("--freq 1000 --vectors v.csv");
    CHECK(report.text("blocks.1.name") == "u[0]");
    CHECK(report.number("blocks.1.energy_pj") > 0.001);
    CHECK(report.number("blocks.2.energy_pj") == 0);
    desk.write("n.v",
               "module top (input [2:0] a, output [3:0] y);\nINV u[3:0] (.A(a), .Y(y)); endmodule");
    desk.check_refusal(Case::command(""), 2,
                       "n.v:2: the port 'A' of the 4 instances 'u' is given 3 bits");
}

TEST_CASE("a netlist may have the rest of structural Verilog") {
    const Case desk;
    desk.write(
        "n.v",
        "macromodule top (input wire [1:0] a, output tri y); uwire #0.5 n; wire vectored [1:0] m;\n"
        "  assign (strong0, weak1) #(1:2:3) m = a; NAND #1.5 g (.A(m[0]), .B(m[1]), .Y(n));\n"
        "  INV i (.A(n), .Y(y)); endmodule");
    CHECK(desk.power("--freq 1000").number("area_um2") == 2);
    const std::string chain = "module chain #(parameter N = 1) (input i, output o); wire t [0:N]; "
                              "assign t[0] = i; assign o = t[N];\n"
                              "  genvar k; generate for (k = 0; k < N; k = k + 1) begin : g INV c "
                              "(.A(t[k]), .Y(t[k + 1])); end endgenerate\n"
                              "endmodule\nmodule top (input [3:0] a, output [1:0] y); localparam W "
                              "= 2; wire [W-1:0] b = a[W +: W];\n"
                              "  chain #(3) u (b[0], y[0]); chain #(.N(W)) v (b[1], y[1]); INV "
                              "idle (.A(a[0]), .Y());\nendmodule";
    desk.write("n.v", chain);
    const Record report = desk.power("--freq 1000");
    CHECK(report.number("cells.INV") == 6);
    CHECK(report.number("timing.slack_ps") == near(1000 - 10 - 30 - 5));
    desk.write("n.v", replace_all(chain, "t[0] = i", "t[0] = !i"));
    desk.check_refusal(Case::command(""), 2, "give Verilog that is not mapped to --rtl");
}

TEST_CASE("a dump's times may have fractions") {
    const Case desk("vcd-fractional-time");
    CHECK(desk.power("--vcd d.vcd").number("frequency_mhz") == near(1000.0 / 3));
    desk.write("d.vcd",
               replace_all(replace_all(replace_all(desk.read("d.vcd"), "3.0", "2.5"), "6.0", "5"),
                           "9.0", "7.50"));
    CHECK(desk.power("--vcd d.vcd").number("frequency_mhz") == near(400));
}

TEST_CASE("a package may come after the file that uses it") {
    const Case desk("sv-package-order");
    for (const char* files : {"a.sv p.sv", "p.sv a.sv"})
        CHECK(energy_pj(desk.report(fmt::format(
                  "power --liberty t.lib --rtl {} --freq 1000 --ops 2000 -o out", files))) ==
              about(0.0132));
}

TEST_CASE("a SPEF file that is cut short, and an empty SDC file, are named") {
    if (lacks("osu018")) return;
    const Case desk("cut-or-empty-inputs");
    const std::string power = "power --pdk osu018 --netlist n.v -o out ";
    CHECK_SAYS(warnings_of(desk.report(power + "--spef cut.spef")),
               "cut.spef:22: the file is cut short");
    CHECK_SAYS(warnings_of(desk.report(power + "--sdc empty.sdc")), "empty.sdc is empty");
}

} // namespace flmagen::test::cases
