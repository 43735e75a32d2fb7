// The slacks are those that OpenSTA 2.0.17 gives when it reads the same files by itself.
#include "cli/cases.hpp"

namespace flmagen::test::cases {
namespace {

Near picoseconds(double slack_ps) { return near(slack_ps, 1e-4); }

/// What OpenSTA makes of the user's own files, with nothing of flmagen between.
double slack_by_opensta_ps(const Case& desk) {
    desk.write("peer.tcl", "read_liberty t.lib\nread_verilog n.v\nlink_design top\nread_sdc c.sdc\n"
                           "puts \"slack [worst_slack]\"\n");
    const std::string chosen = environment_variable("FLMAGEN_STA");
    const std::string said =
        desk.run(chosen.empty() ? "sta" : chosen, "-no_splash -no_init -exit peer.tcl").output;
    REQUIRE_MESSAGE((contains(said, "slack ") && !contains(said, "Error")), said);
    return to_real(trim(said.substr(said.rfind("slack ") + 6))).value_or(std::nan(""));
}

const char* const nested_design =
    "module stage (clk, i, o); input clk; input [1:0] i; output o; wire n, m;\n"
    "  NAND g (.A(i[0]), .B(i[1]), .Y(n)); SLOW s (.A(n), .Y(m)); DFF \\q_reg[0]  (.CK(clk), "
    ".D(m), .Q(o));\n"
    "endmodule\n"
    "module top (clk, a, b, y); input clk, a, b; output y; wire c, p, q, r, s, t;\n"
    "  SLOW tree (.A(clk), .Y(c)); stage u (.clk(clk), .i({a, b}), .o(p)); SLOW far (.A(p), "
    ".Y(r));\n"
    "  stage v (.clk(c), .i({r, a}), .o(q)); SLOW last (.A(q), .Y(s)); INV flip (.A(s), .Y(y));\n"
    "endmodule\n";

} // namespace

TEST_CASE("a clock that is missed by 1 ps still gives the energy, and the exit code 1") {
    const Case desk("missed-clock");
    const Record report = desk.under();
    CHECK(report.number("timing.slack_ps") == near(-1, 1e-3));
    CHECK(energy_pj(report) == about(0.0056));
    CHECK_SAYS(warnings_of(report), "an operation that has time to settle");
    desk.check_refusal(Case::command("--sdc c.sdc"), 1, "timing is missed by 1.0 ps");
    // However short the cycle, an operation spends what it does at a clock that is met.
    const Record hurried = desk.power("--freq 50000 --ops 2000");
    CHECK(energy_pj(hurried) == near(energy_pj(desk.power("--freq 1000 --ops 2000")), 1e-3));
    CHECK(hurried.number("power_w") == near(energy_pj(hurried) * 1e-12 * 50000e6));
}

TEST_CASE("case analysis holds an input, or a pin inside") {
    const Case desk("case-analysis");
    CHECK(energy_pj(desk.under()) == about(0.0013));
    CHECK(energy_pj(desk.under("c.sdc", "--range test=0..1")) == about(0.0042));
    desk.write("pin.sdc", "create_clock -period 1000 clk\nset_case_analysis 0 [get_pins g/B]\n");
    // The net of `test` still switches, but no longer loads anything.
    CHECK(energy_pj(desk.under("pin.sdc")) == about(0.0013));
}

TEST_CASE("latencies, propagated clocks, limits and several delays count in the slack") {
    CHECK(Case("clock-latency").slack_ps() == picoseconds(295));
    CHECK(Case("propagated-clock").slack_ps() == picoseconds(195));
    CHECK(Case("max-delay").slack_ps() == picoseconds(-200));
    CHECK(Case("unset-delay").slack_ps() == picoseconds(685));
    CHECK(Case("sdc-add-delay").slack_ps() == picoseconds(375));
    CHECK(Case("sdc-add-delay").slack_ps("false-met.sdc") == picoseconds(-15));
    CHECK(Case("sdc-expr-max").slack_ps() == picoseconds(775));
}

TEST_CASE("an input that comes more than a cycle after its clock's source still switches") {
    CHECK(energy_pj(Case("clock-latency").under()) == about(0.0056));
    const Case tree("propagated-clock");
    CHECK(energy_pj(tree.under()) == near(energy_pj(tree.power("--freq 1000 --ops 2000")), 1e-3));
}

TEST_CASE("the slack is OpenSTA's own, whatever the file says of a nested design") {
    const Case desk;
    desk.write("n.v", nested_design);
    const std::string ports = "create_clock -name c -period 1000 [get_ports clk]\n"
                              "set_input_delay 50 -clock c {a b}\nset_output_delay 60 -clock c y\n";
    const char* const late_input = "set_clock_latency -source 200 c\n"
                                   "set_input_delay 900 -source_latency_included -clock c b";
    std::set<double> slacks;
    for (const char* more :
         {"", "set_timing_derate -late 1.25", "set_propagated_clock c",
          "set_clock_uncertainty -setup 33 c", "set_clock_latency 120 [get_pins {v/q_reg[0]/CK}]",
          "set_false_path -through [get_pins v/i[1]]", "set_false_path -through [get_nets r]",
          "set_disable_timing -from B -to Y v/g", "set_disable_timing [get_lib_cells */INV]",
          "set_case_analysis 0 a", "set_multicycle_path 2 -rise_to [get_pins v/q_reg*/D]",
          "set_max_delay 90 -from u/q_reg* -to v/q_reg*",
          "set_multicycle_path 3 -to [all_registers -data_pins]",
          "create_clock -name fast -period 700 -add [get_ports clk]",
          "create_generated_clock -name h -source clk -divide_by 2 -invert [get_pins tree/Y]",
          "set_clock_latency -source 200 c", late_input}) {
        desk.write("c.sdc", ports + more + "\n");
        INFO(std::string(more));
        const double slack_ps = slack_by_opensta_ps(desk);
        CHECK(desk.power("--sdc c.sdc --ops 8").number("timing.slack_ps") == picoseconds(slack_ps));
        slacks.insert(slack_ps);
    }
    CHECK(slacks.size() > 8);
}

TEST_CASE("an SDC file's units are those of the standard cells, or of set_units") {
    const Case desk("sdc-units-of-other-lib");
    desk.write("ram.lib", library(cell("ADC", 100, input("A")), "nom_voltage : 1;",
                                  "time_unit : \"1ns\"; capacitive_load_unit (1, pf);"));
    for (const char* files : {"t.lib ram.lib", "ram.lib t.lib"})
        CHECK(desk.report(fmt::format("power --liberty {} --netlist n.v --sdc c.sdc -o out", files))
                  .number("frequency_mhz") == 1000);
    desk.write(
        "ns.sdc",
        "set_units -time ns\ncreate_clock -period 2 clk\n"
        "set_input_delay [expr {[get_property [get_clocks clk] period] / 4}] -clock clk en\n");
    CHECK(desk.slack_ps("ns.sdc") == picoseconds(2000 - 500 - 25));
}

TEST_CASE("an SDC file sees only the variables of --env") {
    Case desk("sdc-env");
    desk.environment = {"CLOCK_PERIOD=1000"};
    desk.check_refusal(
        Case::command("--sdc c.sdc"), 2,
        "c.sdc:1: the variable CLOCK_PERIOD is not set; give it with --env CLOCK_PERIOD=");
    CHECK(desk.slack_ps("c.sdc", "--env CLOCK_PERIOD=1000") == picoseconds(685));
    desk.check_refusal(Case::command("--sdc c.sdc --env CLOCK_PERIOD"), 2, "must be NAME=VALUE");
}

TEST_CASE("an SDC file may source what is beside it or under --include, and nothing else") {
    const Case desk("sdc-source");
    CHECK(desk.slack_ps() == picoseconds(685));
    create_directory(desk.path() / "own");
    create_directory(desk.path() / "common");
    desk.write("common/clock.sdc", "\xef\xbb\xbf"
                                   "create_clock -period 900 clk\r\n\r\nset_load $gone y\r\n");
    desk.write("own/c.sdc", "if {[file exists absent.sdc]} { error wrong }\n"
                            "source [file dirname [info script]]/../common/clock.sdc\n");
    desk.check_refusal(Case::command("--sdc own/c.sdc"), 2, "own/c.sdc:2: cannot source");
    desk.check_refusal(Case::command("--sdc own/c.sdc --include common"), 2,
                       "clock.sdc:3: can't read \"gone\"");
    create_symlink(desk.path() / "common.sdc", desk.path() / "own/link.sdc");
    desk.write("own/c.sdc", "source link.sdc\n");
    desk.check_refusal(Case::command("--sdc own/c.sdc"), 2, "cannot source 'link.sdc'");
    desk.write("own/c.sdc", "source c.sdc\n");
    desk.check_refusal(Case::command("--sdc own/c.sdc"), 2, "without end");
}

TEST_CASE("an SDC file starts no program and writes no file, whatever it hands to OpenSTA") {
    const Case desk("sdc-source");
    const std::string trace = (desk.path() / "trace").string();
    for (const std::string line :
         {"exec touch @", "open @ w", "file mkdir @", "socket localhost 1", "write_sdc @",
          "report_checks > @", "interp invokehidden {} open @ w", "set_load {[exec touch @]} y",
          "set_load 1 {[exec touch @]}", "get_cells -filter {ref_name == [exec touch @]} *",
          "create_clock -name {[exec touch @]} -period 5",
          "set_clock_groups -name {a];exec touch @;#} -group clk", "get_name _1234_p_Pin"}) {
        desk.write("c.sdc",
                   "create_clock -period 1000 clk\n" + replace_all(line, "@", trace) + "\n");
        const Completion run = desk.flmagen(Case::command("--sdc c.sdc --ops 8"));
        CHECK_MESSAGE((run.exit_code == 0 || run.exit_code == 2), line, ": ", run.errors);
        CHECK_MESSAGE(!std::filesystem::exists(trace), line);
    }
}

TEST_CASE("an SDC file's memory and time are capped") {
    if (lacks("osu018")) return;
    Case("sdc-memory-abort")
        .check_refusal("power --pdk osu018 --netlist r.v --sdc grow.sdc", 2,
                       "grow.sdc:2: the script needs more than");
    Case("sdc-time-limit-escaped")
        .check_refusal("power --pdk osu018 --netlist r.v --sdc big.sdc", 2,
                       "big.sdc:2: the script runs for longer");
}

TEST_CASE("all of OpenSTA's queries and flags may be used") {
    const Case queries("sdc-queries");
    CHECK(queries.slack_ps() > 900);
    CHECK(queries.slack_ps("d.sdc") > 900);
    const Case flags("sdc-refused-flags");
    CHECK(flags.under("1.sdc").number("wires.total_ff") == near(10 - 1));
    for (const char* file : {"2.sdc", "3.sdc"}) CHECK(warnings_of(flags.under(file)).empty());
    CHECK(flags.slack_ps("4.sdc") == picoseconds(775));
    CHECK(flags.under("5.sdc", "--env CLOCK_PERIOD=500").number("frequency_mhz") == 2000);
}

TEST_CASE("what other tools take reads too") {
    const Case desk;
    desk.write("n.v", nested_design);
    for (const char* line : {"set_false_path -quiet -from [get_cells u.q_reg*] -comment {a [b}",
                             "set_false_path -from [get_nets p]",
                             "set_false_path -fr [get_cells -hier {q_reg[0]}] -to v/q_reg[0]/D",
                             "foreach_in_collection r [all_registers] { set_false_path -from $r }",
                             "set_false_path -through [remove_from_collection [get_nets p q] q]"}) {
        desk.write("c.sdc", "current_design top\ncreate_clock -period 1000 [get_nets clk]\n"
                            "set_clock_groups -group clk\nset_driving_cell -lib_cell DFF "
                            "-no_design_rule [all_inputs -no_clocks]\n" +
                                std::string(line));
        const Record report = desk.power("--sdc c.sdc --ops 8");
        CHECK_MESSAGE(report.number("timing.slack_ps") > 600, line, warnings_of(report));
    }
    desk.write("c.sdc", "create_clock -period 1000 clk\nset_max_delay 5 -datapath_only -to y\n");
    CHECK_SAYS(warnings_of(desk.under()),
               "c.sdc:2: set_max_delay has no effect: set_max_delay has no flag");
}

TEST_CASE("a clock may be defined on a submodule's pin") {
    const Case desk("sdc-module-pin");
    for (const char* file : {"c.sdc", "source.sdc"}) {
        const Record report = desk.under(file);
        CHECK(energy_pj(report) == about(0.0105));
        CHECK(report.text("clocks.1.name") == "c2");
    }
}

TEST_CASE("the late path has the netlist's own names") {
    const Case desk("flat-names");
    CHECK_FALSE(desk.power("--freq 4000").is_true("timing.met"));
    CHECK_SAYS(desk.read("out/timing.txt"), "Startpoint: acc.q$_DFF_P_");
    CHECK_SAYS(desk.read("out/timing.txt"), "Endpoint: sum[0]$_DFF_P_");
    CHECK_FALSE(contains(desk.read("out/timing.txt"), "flat_"));
}

TEST_CASE("RTL's registers keep their names, and their pins can be named") {
    const Case desk;
    desk.write("m.v",
               "module sub (input clk, d, output reg q); always @(posedge clk) q <= d; endmodule\n"
               "module top (input clk, a, b, output y); wire mode; sub u (clk, a, mode);\n"
               "  SLOW s (.A(mode & b), .Y(y)); endmodule\n");
    const auto run = [&](const std::string& line) {
        desk.write("c.sdc", "create_clock -period 300 clk\nset_false_path -from b\n" + line);
        return desk.outcome("power --liberty t.lib --rtl m.v --sdc c.sdc --ops 500 -o out");
    };
    const Record plain = run("");
    CHECK_FALSE(plain.is_true("timing.met"));
    CHECK_SAYS(desk.read("out/timing.txt"), "Startpoint: u.q_reg");
    for (const char* line :
         {"set_false_path -from [get_pins u/q_reg/CK]", "set_multicycle_path 2 -from u",
          "set_false_path -through u/q", "set_false_path -through s/A"})
        CHECK_MESSAGE(run(line).is_true("timing.met"), line);
    CHECK(energy_pj(run("set_case_analysis 0 u/q_reg/Q")) < 0.8 * energy_pj(plain));
    CHECK_SAYS(warnings_of(run("set_propagated_clock clk")), "no clock tree yet");
}

} // namespace flmagen::test::cases
