#include "support.hpp"

namespace flmagen::test {
namespace {

constexpr const char* rtl_power = "power --pdk $PDK --ops 64 -o run --rtl ";

/// The bench must print the same, and no x, for the source and for what was mapped from it.
void check_like_source(const Desk& desk, const std::string& source, const std::string& bench) {
    desk.write("tb.v", bench);
    const std::string expected = desk.simulate("tb.v " + source);
    CHECK(expected.size() > 100);
    CHECK_FALSE(contains(expected, "x"));
    CHECK(desk.simulate("tb.v run/netlist.v run/cells.v") == expected);
}

TEST_CASE("what Yosys doubts in the RTL reaches the user and the report, with its line") {
    const Desk desk;
    desk.write("m.v", "module m (input clk, input [7:0] a, b, output reg [15:0] y, output z);\n"
                      "  assign p = a * b;\n  wire [3:0] loose;\n"
                      "  always @(posedge clk) y <= {a[3:0] ^ loose, p};\n"
                      "  pair u (.a(a[0]), .y(z));\nendmodule\n"
                      "module pair (input a, b, output y); assign y = a ^ b; endmodule\n"
                      "module spare (input a, output y); assign y = a; endmodule\n");
    const std::string told = warnings_of(desk.report(std::string(rtl_power) + "m.v"));
    CHECK_SAYS(told, "m.v:2: Yosys says: Identifier 'p' is implicitly declared");
    CHECK_SAYS(told, "m.v:3: Yosys says: Wire m.loose");
    CHECK(told.find("loose") == told.rfind("loose"));
    CHECK_SAYS(told, "m.v:5: the input 'b' of 'u' is not connected");
    CHECK_SAYS(told, "no module uses 'spare' either");
    CHECK_SAYS(desk.flmagen(std::string(rtl_power) + "m.v").errors, "warning: m.v:2:");
}

TEST_CASE("a memory is said to become flip-flops, and one too large is refused") {
    if (lacks("osu018")) return;
    const Desk desk;
    desk.write("m.v",
               "module m #(parameter N = 4) (input clk, input [19:0] a, output [2:0] y);\n"
               "  reg [2:0] store [0:N-1];\n  always @(posedge clk) store[a[1:0]] <= a[4:2];\n"
               "  assign y = store[a[6:5]];\nendmodule");
    const Record report = desk.report(std::string(rtl_power) + "m.v");
    CHECK_SAYS(warnings_of(report),
               "m.v:2: the memory 'store', of 4 words of 3 bits, becomes flip-flops");
    CHECK(report.number("cells.DFFPOSX1") == 12);
    desk.check_refusal(std::string(rtl_power) + "m.v --param N=1000000", 2, "m.v:2: the memory");
}

TEST_CASE("an error in the RTL names the guilty file and line") {
    if (lacks("osu018")) return;
    const Desk desk;
    desk.write(
        "a.v",
        "module top (input a, b, c, output y); part u (.a(a), .b(b), .c(c), .y(y)); endmodule");
    const auto check = [&](const std::string& body, const std::string& part) {
        desk.write("b.v", "module part (input a, b, c, output y);\n" + body + "\nendmodule\n");
        desk.check_refusal(std::string(rtl_power) + "a.v b.v --top top", 2, part);
    };
    check("assign = ;", "b.v:2: ");
    check("absent u (a, y);", "b.v:2: 'absent' is neither");
    check("part u (a, b, c, y);", "b.v:2: the module 'part' instantiates itself");
    check("`include \"gone.vh\"", "b.v:2: ");
    check("assign y = a & b; assign y = a | c;", "b.v:1: ");
    check("reg r; always @(posedge a or posedge b) r <= c; assign y = r;", "b.v:2: ");
    desk.write(
        "m.sv",
        "module m (input logic [3:0] v [2], output logic [3:0] y); assign y = v[0]; endmodule");
    desk.check_refusal(std::string(rtl_power) + "m.sv", 2, "limit of Yosys");
    desk.check_refusal(std::string(rtl_power) + "m.sv", 2, "sv2v");
}

TEST_CASE("a module may instantiate itself where a parameter ends the recursion") {
    const Desk desk;
    desk.write("parity.v", R"(module top (input [3:0] a, output y); parity #(4) u (a, y); endmodule
module parity #(parameter N = 1) (input [N-1:0] a, output y);
  wire rest;
  generate
    if (N == 1) assign rest = 0;
    else if (N == 2) parity by_default (a[0], rest);
    else parity #(N - 1) shorter (a[N-2:0], rest);
  endgenerate
  assign y = rest ^ a[N-1];
endmodule
)");
    const Completion run = desk.flmagen(std::string(rtl_power) + "parity.v --top top");
    CHECK_MESSAGE(run.succeeded(), run.errors);
}

TEST_CASE("--include, --define and --param shape the RTL") {
    if (lacks("osu018")) return;
    const Desk desk;
    create_directory(desk.path() / "inc");
    desk.write("inc/w.vh", "`define W (2 * `HALF)\n");
    desk.write("m.v",
               "`include \"w.vh\"\nmodule m #(parameter MORE = 0) (input clk, input [31:0] a,\n"
               "  output logic [`W + (MORE < 0 ? 1 : MORE) - 1:0] y);\n  always_ff @(posedge clk) "
               "y <= a;\nendmodule");
    const std::string power = std::string(rtl_power) + "m.v --define HALF=3";
    CHECK(desk.report(power + " --include inc").number("cells.DFFPOSX1") == 6);
    CHECK(desk.report(power + " --include inc --param MORE=4").number("cells.DFFPOSX1") == 10);
    CHECK(desk.report(power + " --include inc --param MORE=-4").number("cells.DFFPOSX1") == 7);
    desk.check_refusal(power, 2, "--include");
    desk.check_refusal(power + " --include inc --param MOR=4", 2, "did you mean 'MORE'");
    desk.check_refusal(power + " --include inc --param MORE=4);", 2, "must be NAME=VALUE");
    desk.check_refusal(power + " --include inc --top n", 2, "no module 'n'");
    desk.check_refusal(power + " --include absent", 2, "not a folder");
}

TEST_CASE("a z that ties off changes nothing, and three-state drivers become logic") {
    const Desk desk;
    desk.write("m.v", "module m (input [2:0] a, inout io, output y, w, spare);\n"
                      "  assign io = 1'bz; assign spare = 1'bz; assign w = io ^ a[1];\n"
                      "  pad p (a[0], a[1], y); pad q (!a[0], a[2], y);\nendmodule\n");
    desk.write("pad.v",
               "module pad (input e, d, output y);\n  assign y = e ? d : 1'bz;\nendmodule");
    const std::string told = warnings_of(desk.report(std::string(rtl_power) + "m.v pad.v"));
    CHECK_SAYS(told, "pad.v:2: this three-state driver");
    CHECK(told.find("three-state") == told.rfind("three-state"));
    check_like_source(desk, "m.v pad.v",
                      "module tb; integer i; wire y, w; wire io = i[3]; m u (.a(i[2:0]), .io(io), "
                      ".y(y), .w(w));\n"
                      "  initial for (i = 0; i < 64; i = i + 1) #10 $display(y, w);\nendmodule");
}

TEST_CASE("carry chains get faster only where the clock needs it, and keep their values") {
    if (lacks("osu018")) return;
    const Desk desk;
    desk.write(
        "m.v",
        "module m (input [31:0] a, b, output [31:0] s, d, output [15:0] p, output less, output "
        "[2:0] few);\n"
        "  assign s = a + b, d = a - b, p = a[7:0] * b[7:0], less = $signed(a) < $signed(b);\n"
        "  assign few = a[20:18] + b[2:0];\nendmodule");
    const Record slow = desk.report(std::string(rtl_power) + "m.v --freq 50");
    CHECK_FALSE(contains(warnings_of(slow), "cost area"));
    const Record fast = desk.report(std::string(rtl_power) + "m.v --freq 350");
    CHECK(fast.is_true("timing.met"));
    CHECK(1e6 / 50 - slow.number("timing.slack_ps") > 2 * 1e6 / 350);
    CHECK_SAYS(warnings_of(fast), "meeting 350 MHz cost area");
    check_like_source(
        desk, "m.v",
        "module tb; reg [31:0] a, b; wire [31:0] s, d; wire [15:0] p; wire less; wire [2:0] few; "
        "integer i;\n"
        "  m u (a, b, s, d, p, less, few);\n  initial for (i = 0; i < 300; i = i + 1) begin\n"
        "    a = $random; b = i % 3 == 0 ? $random : (i % 3 == 1 ? a : ~a) ^ (1 << i % 32);\n"
        "    #100 $display(s, d, p, less, few);\n  end\nendmodule");
}

TEST_CASE("registers on several, divided, chosen, gated and falling clocks are mapped") {
    if (lacks("osu018")) return;
    const Desk desk;
    desk.write("m.v", R"(module m (input [1:0] clk, input pick, input [3:0] a, output [19:0] y);
  reg half = 0; reg [3:0] second = 0, divided = 0, chosen = 0, gated = 0, falling = 0;
  wire either = pick ? clk[1] : clk[0], some = clk[0] & pick;
  always @(posedge clk[0]) half <= !half;
  always @(posedge clk[1]) second <= a;
  always @(posedge half) divided <= a;
  always @(posedge either) chosen <= a;
  always @(posedge some) gated <= a;
  always @(negedge clk[0]) falling <= a;
  assign y = {second, divided, chosen, gated, falling};
endmodule)");
    const Record report =
        desk.report(std::string(rtl_power) + "m.v --clock clk[0],clk[1] --range pick=1");
    CHECK(report.number("energy_pj.total") > 0);
    CHECK(report.number("cells.DFFPOSX1") == 21);
    desk.write("m2.v",
               "module m (input clk, input [3:0] a, output reg [3:0] y); reg [3:0] r;\n"
               "  always @(negedge clk) r <= a; always @(posedge clk) y <= r + 1;\nendmodule");
    desk.report(std::string(rtl_power) + "m2.v");
    check_like_source(
        desk, "m2.v",
        "module tb; reg clk = 0; reg [3:0] a; wire [3:0] y; integer i; m u (clk, a, y);\n"
        "  initial for (i = 0; i < 99; i = i + 1) begin\n"
        "    a = $random; #10 clk = !clk; #10 if (i > 4) $display(y);\n  end\nendmodule");
}

TEST_CASE("a full temporary disk is named as such") {
    const Desk desk;
    create_directory(desk.path() / "small");
    desk.write("m.v", "module m (input [7:0] a, b, output [15:0] y); assign y = a * b; endmodule");
    desk.write_script("cramped", "size=$1; shift\nmount -t tmpfs -o \"size=$size\" none small && "
                                 "TMPDIR=$PWD/small exec \"$@\"");
    if (!desk.run("unshare", "-rm ./cramped 4k true").succeeded()) {
        MESSAGE("skipped: this system lets no user mount a small disk");
        return;
    }
    for (const char* size : {"4k", "100k", "200k"}) {
        const Completion run = desk.run(
            "unshare", fmt::format("-rm ./cramped {} {} {}m.v", size, FLMAGEN_PROGRAM, rtl_power));
        CHECK(run.exit_code == 1);
        CHECK_SAYS(run.errors, "small' is full");
    }
}

} // namespace
} // namespace flmagen::test
