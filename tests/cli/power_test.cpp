#include "netlist/activity/saif.hpp"
#include "netlist/verilog/cell_models.hpp"
#include "support.hpp"

namespace flmagen::test {
namespace {

/// hierarchy.v in iverilog, with no delays; `depth` 1 dumps only the testbench's own signals.
void dump_hierarchy(const Desk& desk, const std::string& name, int depth) {
    desk.write("design.v", read_bytes(data_path("hierarchy.v")));
    desk.write("cells.v", write_cell_models(tiny().usable));
    desk.write("tb.v", fmt::format(R"(`timescale 1ns / 1ps
        module tb;
          reg clk = 0, en = 1;
          reg [3:0] a = 0;
          wire [3:0] y;
          top dut (clk, a, en, y, );
          always #5 clk = !clk;
          always @(posedge clk) if ($time > 40) {{a, en}} <= $random;
          initial begin
            force dut.held = 0;
            #17 release dut.held;
            #14 $dumpfile("{}");
            $dumpvars({}, tb);
            #3000 $finish;
          end
        endmodule)",
                                   name, depth));
    desk.simulate("tb.v design.v cells.v");
}

std::map<std::string, std::uint64_t> toggles_in(const Desk& desk, const std::string& folder) {
    const Saif saif = read_saif(open_text(desk.path() / folder / "activity.saif"));
    std::map<std::string, std::uint64_t> toggles;
    for (const SignalNames::Signal& signal : saif.names.scopes[1].signals)
        toggles[signal.name +
                (signal.ranges.empty() ? "" : std::to_string(signal.ranges[0].first))] =
            saif.counts[signal.first_source].toggles;
    return toggles;
}

} // namespace

TEST_CASE(
    "on exp's own netlist, power gives the main job's energy, and its SAIF the same switching") {
    const Desk desk;
    const Record job = desk.report("--unit exp --bits 14 --pdk $PDK -o job");
    const std::string power =
        "power --pdk $PDK --netlist job/flmagen_exp.mapped.v --top flmagen_exp";
    const Record random = desk.report(power + " --seed 5");
    CHECK(std::abs(random.number("energy_pj.total") - job.number("energy_pj.total")) <
          random.number("energy_pj.ci95") + job.number("energy_pj.ci95"));
    CHECK(random.number("area_um2") == near(job.number("area_um2")));
    CHECK(random.number("timing.slack_ps") == near(job.number("timing.slack_ps")));
    CHECK(random.number("glitching_nets.0.glitches_per_op") > 0);
    const Record counts = desk.report(power + " --saif job/flmagen_exp.saif");
    CHECK(counts.number("energy_pj.switching") == near(job.number("energy_pj.switching")));
    CHECK(counts.number("energy_pj.total") == near(job.number("energy_pj.total"), 0.05));
    CHECK(counts.is_true("activity.approximate"));
    CHECK_FALSE(counts.has("energy_pj.glitch"));
    desk.write("part.saif", replace_all(desk.read("job/flmagen_exp.saif"), "euler_", "other_"));
    desk.check_refusal(power + " --saif part.saif", 2, "no activity is made up");
}

TEST_CASE("iverilog's dump and our simulator give the same zero-delay toggles, net for net") {
    const Desk desk;
    dump_hierarchy(desk, "all.vcd", 0);
    const Record counted = desk.report(on_tiny("--netlist design.v --vcd all.vcd -o counted"));
    CHECK(counted.number("activity.coverage_percent") == 100);
    CHECK(counted.number("ops") == 300);
    CHECK(counted.number("frequency_mhz") == 100);
    CHECK(counted.number("verification.comparisons.0.mismatches") == 0);
    // The report lists each net that toggles more in the dump than in our run without delays.
    CHECK(counted.array("glitching_nets").empty());
    CHECK(counted.number("toggles_per_op") == counted.number("zero_delay_toggles_per_op"));
    CHECK(counted.number("toggles_per_op") > 5);

    dump_hierarchy(desk, "ports.vcd", 1);
    desk.run("gzip", "ports.vcd");
    const Record replayed =
        desk.report(on_tiny("--netlist design.v --vcd ports.vcd.gz -o replayed"));
    CHECK(replayed.number("activity.coverage_percent") < 60);
    CHECK(replayed.number("zero_delay_toggles_per_op") == counted.number("toggles_per_op"));
    CHECK(replayed.number("toggles_per_op") >= counted.number("toggles_per_op"));
    CHECK_SAYS(counted.text("warnings.0"), "no glitches");
    CHECK(toggles_in(desk, "replayed").at("y1") == toggles_in(desk, "counted").at("y1"));
    CHECK(replayed.text("blocks.1.name") == "left");
    CHECK(desk.report(on_tiny("--netlist design.v --saif replayed/activity.saif"))
              .number("energy_pj.switching") == near(replayed.number("energy_pj.switching")));

    CHECK(desk.report(on_tiny("--netlist design.v --vcd all.vcd --from 100ns --to 0.6us"))
              .number("ops") == 50);
    const Record slower = desk.report(on_tiny("--netlist design.v --vcd ports.vcd.gz --freq 10"));
    CHECK(slower.number("energy_pj.internal") == near(replayed.number("energy_pj.internal")));
    CHECK(slower.number("energy_pj.leakage") > 9 * replayed.number("energy_pj.leakage"));
    desk.check_refusal(on_tiny("--netlist design.v --vcd all.vcd --from 1ms"), 2,
                       "holds no operation");
    desk.check_refusal(on_tiny("--netlist design.v --vcd all.vcd --scope tb.dut.left"), 2,
                       "lacks the port");
}

TEST_CASE("the order of the Liberty files, gzip and the units change nothing") {
    const Desk desk;
    const std::string text = read_bytes(data_path("tiny.lib"));
    const std::size_t cells = text.find("  cell (INV)");
    const std::size_t middle = text.find("  cell (XOR)");
    desk.write("first.lib", text.substr(0, middle) + "}");
    desk.write("second.lib", text.substr(0, cells) + text.substr(middle));
    desk.write("other.lib",
               replace_all(replace_all(replace_all(desk.read("second.lib"), "\"1uW\"", "\"10nW\""),
                                       "leakage_power : 4", "leakage_power : 400"),
                           "\"1ps\"", "\"1000fs\""));
    desk.run("gzip", "first.lib");
    const std::string design = " --netlist " + data_path("hierarchy.v") + " --freq 500";
    const double energy = desk.report(on_tiny(design)).number("energy_pj.total");
    for (const char* files :
         {"first.lib.gz second.lib", "second.lib first.lib.gz", "other.lib first.lib.gz"})
        CHECK(desk.report("power" + design + " --liberty " + files).number("energy_pj.total") ==
              energy);
    desk.write("hot.lib", replace_all(desk.read("second.lib"), "nom_temperature : 25",
                                      "nom_temperature : 125"));
    desk.check_refusal("power" + design + " --liberty first.lib.gz hot.lib", 2,
                       "is not that of hot.lib:3");
}

TEST_CASE(
    "RTL with resets, a latch and a submodule is mapped to a netlist that behaves as it does") {
    if (lacks("osu018")) return;
    const Desk desk;
    desk.write("my design.v",
               R"(module stage (input [7:0] a, b, output [8:0] s); assign s = a * 3 + b; endmodule
        module top (input clk, rst_n, en, input [7:0] a, output reg [7:0] count, output reg [3:0] late, held, output reg [8:0] sum);
          wire [8:0] s;
          stage adder (a, count, s);
          always @(posedge clk or negedge rst_n) if (!rst_n) count <= 8'h35; else if (en) count <= count - a;
          always @(posedge clk) sum <= s;
          always @(negedge clk) late <= a[3:0];
          always @* if (!clk) held = count[3:0];
        endmodule)");
    const Completion run =
        desk.flmagen("power --pdk $PDK --top top --reset rst_n -o run --rtl", {"my design.v"});
    REQUIRE_MESSAGE(run.succeeded(), run.errors);
    CHECK_SAYS(run.output, "reset by rst_n=0");
    CHECK_SAYS(run.output, "adder");
    CHECK_SAYS(desk.read("run/netlist.v"), "FAX1");
    desk.write("tb.v",
               R"(module tb; reg clk = 0, rst_n = 1, en; reg [7:0] a; wire [24:0] y; integer i;
          top dut (clk, rst_n, en, a, y[7:0], y[11:8], y[15:12], y[24:16]);
          initial for (i = 0; i < 200; i = i + 1) begin
            #1 {en, a} = $random; #1 rst_n = i % 50 != 0; #1 clk = 1; #1 if (i > 1) $display(y); clk = 0; #1 if (i > 1) $display(y);
          end endmodule)");
    desk.write("rtl.v", desk.read("my design.v"));
    const std::string expected = desk.simulate("tb.v rtl.v");
    CHECK(split(expected, "\nxX").size() == 396);
    CHECK(desk.simulate("tb.v run/netlist.v run/cells.v") == expected);
    desk.write("bad.v", "module top(input a);\nassign = ;\nendmodule");
    desk.check_refusal("power --pdk $PDK --rtl bad.v", 2, "bad.v:2");
}

TEST_CASE("RTL keeps its initial values and its adders, and a wrong mapping is caught") {
    if (lacks("osu018")) return;
    const Desk desk;
    desk.write("lfsr.v", "module m (input clk, output reg [3:0] y = 1); always @(posedge clk) y <= "
                         "{y[2:0], y[3] ^ y[2]}; endmodule");
    const Record lfsr = desk.report("power --pdk $PDK --rtl lfsr.v --ops 120 -o lfsr");
    CHECK(toggles_in(desk, "lfsr").at("y2") == 64); // eight changes in each period of 15
    const Record job = desk.report("--unit exp --bits 9 --pdk $PDK -o job");
    const Record again =
        desk.report("power --pdk $PDK --rtl job/flmagen_exp.v --top flmagen_exp -o again");
    CHECK(again.number("cells.FAX1") >= job.number("cells.FAX1") - 2);
    CHECK(again.number("energy_pj.total") < 1.1 * job.number("energy_pj.total"));
    CHECK_SAYS(desk.simulate("job/flmagen_exp_tb.v again/netlist.v again/cells.v"), "PASS");
    Desk miswiring;
    miswiring.write_script("yosys", "yosys \"$@\" && if [ -e synth.blif ]; then sed -i "
                                    "s/NAND2X1/NOR2X1/ synth.blif; fi");
    miswiring.environment = {"FLMAGEN_YOSYS=./yosys"};
    miswiring.write("nand.v", "module m (input a, b, output y); assign y = !(a & b); endmodule");
    miswiring.check_refusal("power --pdk $PDK --rtl nand.v", 1, "the mapped netlist is wrong");
}

TEST_CASE("the top's own logic and registers are not charged to a submodule beside them") {
    if (lacks("osu018")) return;
    const Desk desk;
    desk.write("own.v", "module pair (input a, b, output y); assign y = !(a & b); endmodule\n"
                        "module m (input clk, input [7:0] a, output reg y); wire n;\n"
                        "  pair inner (^a[3:0], ^a[7:4], n); always @(posedge clk) y <= n;\n"
                        "endmodule");
    const Record report = desk.report("power --pdk $PDK --rtl own.v --top m");
    CHECK(report.text("blocks.0.name") == "top");
    CHECK(report.number("blocks.0.cells") >= 7); // six exclusive ors and the register
    CHECK(report.text("blocks.1.name") == "inner");
    CHECK(report.number("blocks.1.cells") == 1);
}

TEST_CASE("logic behind a wide comparison keeps its block, and blocks keep their names") {
    const Desk desk;
    desk.write(
        "bus.v",
        "module decode (input [31:0] a, output y); assign y = a == 32'h40001234; endmodule\n"
        "module gate (input s, input [7:0] a, output [7:0] y); assign y = s ? a : 0; endmodule\n"
        "module m (input [31:0] a, input [7:0] d, output [7:0] y); wire hit;\n"
        "  decode \\lane[0].u (a, hit); gate top (hit, d, y);\nendmodule");
    const Record report = desk.report("power --pdk $PDK --rtl bus.v --top m --ops 64");
    std::map<std::string, double> cells;
    for (const Record& block : report.array("blocks"))
        cells[block.text("name")] = block.number("cells");
    CHECK(cells["lane[0].u"] >= 8);
    CHECK(cells["top/"] >= 8);
    CHECK_FALSE(cells.contains("top"));
}

TEST_CASE("random inputs wait for a timer, and say so if they do not") {
    const Desk desk;
    desk.write("late.v",
               "module m (input clk, rst, clr, input [7:0] a, output reg [7:0] y);\n"
               "  reg [11:0] count; always @(posedge clk) begin\n"
               "  count <= rst ? 0 : count + 1; if (clr) y <= 0; else if (count[11]) y <= a;\n"
               "end endmodule");
    const std::string command = "power --pdk $PDK --rtl late.v --reset rst,clr=1";
    const Record one_period = desk.report(command + " --ops 4096");
    CHECK_FALSE(one_period.has("warnings.0"));
    CHECK(desk.report(command).number("energy_pj.total") / one_period.number("energy_pj.total") ==
          near(1, 0.01));
    CHECK_SAYS(desk.report(command + " --ops 1024").text("warnings.0"),
               "9 of the 20 flip-flops never changed");
}

TEST_CASE("time that $dumpoff hides is reported, unless the window leaves it out") {
    const Desk desk;
    desk.write("gate.v", "module m (input a, output y); INV h (.A(a), .Y(y)); endmodule");
    std::string dump =
        "$timescale 1ns $end $scope module t $end $var wire 1 a a $end $upscope $end "
        "$enddefinitions $end #0 0a\n";
    for (int i = 1; i < 10; ++i) dump += fmt::format("#{}0 {}a\n", i, i % 2);
    desk.write("off.vcd", dump + "#100 $dumpoff xa $end #190 $dumpon 0a $end #200\n");
    const std::string command =
        "power --netlist gate.v --vcd off.vcd --liberty " + data_path("tiny.lib");
    const Record whole = desk.report(command);
    CHECK_SAYS(whole.text("warnings.0"), "$dumpoff hides 45 %");
    CHECK_FALSE(whole.has("energy_pj.ci95"));
    CHECK_FALSE(contains(desk.report(command + " --to 95ns").text("warnings.0"), "$dumpoff"));
}

TEST_CASE("a dump without a clock has an operation for each bunch of changes, and x is reported") {
    const Desk desk;
    desk.write("gate.v", "module m (.p({a, b}), y); input a, b; output y; NAND g (.A(a), .B(b), "
                         ".Y(n)); INV h (.A(n), .Y(y)); endmodule");
    std::string dump = "$timescale 1ps $end $scope module t $end $var wire 1 a p [1] $end $var "
                       "wire 1 b p [0] $end $upscope $end $enddefinitions $end #0 0a xb\n";
    for (int i = 1; i <= 20; ++i) dump += fmt::format("#{0}0000 {1}a #{0}0100 {1}b\n", i, i % 2);
    desk.write("skewed.vcd", dump);
    const Record report = desk.report(on_tiny("--netlist gate.v --vcd skewed.vcd"));
    CHECK(report.number("ops") == 20);
    CHECK(report.number("frequency_mhz") == 100);
    CHECK_SAYS(report.text("warnings.0"), "x or z");
    CHECK_FALSE(
        desk.report(on_tiny("--netlist gate.v --vcd skewed.vcd --from 15ns")).has("warnings.0"));
}

TEST_CASE("a SAIF without a clock must say how many operations it holds, and is never removed") {
    const Desk desk;
    desk.write("gate.v",
               "module m (input a, b, output y); NAND g (.A(a), .B(b), .Y(y)); endmodule");
    const Record run = desk.report(on_tiny("--netlist gate.v --freq 10 --ops 100 -o run"));
    const std::string saif = desk.read("run/activity.saif");
    desk.write("foreign.saif", replace_all(saif, "// flmagen", "//"));
    desk.check_refusal(on_tiny("--netlist gate.v --saif foreign.saif"), 2, "--ops");
    for (const std::string counts :
         {"run/activity.saif -o run", "foreign.saif --ops 100", "foreign.saif --freq 10"}) {
        const Record again = desk.report(on_tiny("--netlist gate.v --saif " + counts));
        CHECK(again.number("frequency_mhz") == 10);
        CHECK(again.number("energy_pj.switching") == near(run.number("energy_pj.switching")));
    }
    CHECK(desk.read("run/activity.saif") == saif);
    desk.check_refusal(on_tiny("--netlist run/m.mapped.v -o run"), 2, "is an input of this run");
}

TEST_CASE("a dump whose clock changes pace is timed at its window's") {
    const Desk desk;
    desk.write("flop.v",
               "module m (input clk, d, output q); FLOP f (.CK(clk), .D(d), .Q(q)); endmodule");
    std::string dump = "$timescale 1ps $end $scope module t $end $var wire 1 c clk $end $var wire "
                       "1 d d $end $upscope $end $enddefinitions $end #0 0c 0d\n";
    for (int i = 0, time = 0; i < 80; ++i)
        dump += fmt::format("#{} {}c\n", time += i < 40 ? 50'000 : 500, 1 - i % 2);
    desk.write("two.vcd", dump);
    const Record whole = desk.report(on_tiny("--netlist flop.v --vcd two.vcd"));
    CHECK(whole.number("frequency_mhz") == 10);
    CHECK_SAYS(whole.text("warnings.0"), "20 of the dump's cycles are shorter");
    const Record fast = desk.report(on_tiny("--netlist flop.v --vcd two.vcd --from 2001ns"));
    CHECK(fast.number("frequency_mhz") == 1000);
    CHECK_FALSE(fast.has("warnings.0"));
}

TEST_CASE("a range may span zero, and a reset's level is not guessed from one letter") {
    const Desk desk;
    desk.write(
        "wires.v",
        "module m (input [3:0] a, input clear_all, output [3:0] y); assign y = a; endmodule");
    desk.report(on_tiny("--netlist wires.v --range a=-2..1 -o run"));
    const auto toggles = toggles_in(desk, "run");
    CHECK(toggles.at("y3") > 100);
    CHECK(toggles.at("y3") == toggles.at("y1")); // the sign, extended
    desk.check_refusal(on_tiny("--netlist wires.v --range a=-1..-2"), 2, "is empty");
    desk.check_refusal(on_tiny("--netlist wires.v --reset clear_all"), 2, "add =0 or =1");
}

TEST_CASE("latches may have two phases, but a clock that is too fast and a value too wide give no "
          "number") {
    const Desk desk;
    desk.write("phases.v",
               "module m (input phi1, phi2, d, output q);\nLATCH a (.G(phi1), .D(d), .RN(1'b1), "
               ".Q(p));\nLATCH b (.G(phi2), .D(p), .RN(1'b1), .Q(q));\nendmodule");
    CHECK(desk.report(on_tiny("--netlist phases.v --ops 8")).text("parameters.clock") ==
          "phi1,phi2");
    const std::string design = "--netlist " + data_path("hierarchy.v");
    desk.check_refusal(on_tiny(design + " --freq 20000"), 1, "timing is missed");
    desk.check_refusal(on_tiny(design + " --clock a"), 2, "not a one-bit input");
    desk.write("wide.txt", "EN A\n1 15\n0 16\n");
    desk.check_refusal(on_tiny(design + " --vectors wide.txt"), 2, "wide.txt:3: '16' is too wide");
}

TEST_CASE("names from a netlist stay text in every file") {
    const Desk desk;
    desk.write(
        "odd.v",
        R"(module \<b>[exit] (input \a[exit];$x , output \{y ); INV \"g[exit] (.A(\a[exit];$x ), .Y(\{y )); endmodule)");
    CHECK(desk.report(on_tiny("--netlist odd.v -o run")).text("top") == "<b>[exit]");
    CHECK_FALSE(contains(desk.read("run/report.html"), "<b>"));
    CHECK_FALSE(contains(desk.read("run/top.sdc") + desk.read("run/top.mapped.v"), "exit"));
}

} // namespace flmagen::test
