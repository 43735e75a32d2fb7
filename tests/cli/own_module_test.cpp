// The unit `rtl`: a user's own combinational module.
#include "support.hpp"

namespace flmagen::test {
namespace {

constexpr const char* blend = R"(`include "shift.vh"
module scale #(parameter W = 4) (input [W-1:0] x, k, output [2*W-1:0] p);
  assign p = x * k;
endmodule
module blend #(parameter W = 4) (input [W-1:0] a, b, input valid, output [W:1] mix, output less);
  wire [2*W-1:0] p;
  scale #(W) first (a, b, p);
  assign mix = valid ? (p >> `SHIFT) + `OFFSET : a - b;
  assign less = a < b;
endmodule
)";

constexpr const char* job = "--unit rtl --source blend.v --include headers --define OFFSET=1+2 ";

void write_sources(const Desk& desk, int shift = 2) {
    create_directories(desk.path() / "headers");
    desk.write("headers/shift.vh", fmt::format("`define SHIFT {}\n", shift));
    desk.write("blend.v", blend);
}

} // namespace

TEST_CASE("a module becomes a pipeline that equals its original in iverilog") {
    const Desk desk;
    write_sources(desk);
    const Record report =
        desk.report(std::string(job) + "--pdk $PDK --param W=5 --stages 2 --prove -o run --name u");
    CHECK(report.number("latency_cycles") == 2);
    CHECK(report.text("parameters.top") == "blend");
    CHECK(report.is_true("verification.comparisons.1.exhaustive"));
    CHECK(report.is_true("verification.proved"));
    CHECK_FALSE(report.has("exact"));
    CHECK_SAYS(report.text("command"),
               "--source blend.v --include headers --define 'OFFSET=1+2' --param 'W=5'");
    check_folder(desk, "run", "u");
    desk.write("both.v", R"(module both;
  reg clk = 0; reg [10:0] in = 0; wire [5:0] ours, theirs; integer wrong = 0;
  u unit (.clk(clk), .a(in[4:0]), .b(in[9:5]), .valid(in[10]), .mix(ours[4:0]), .less(ours[5]));
  blend #(5) original (in[4:0], in[9:5], in[10], theirs[4:0], theirs[5]);
  initial begin
    repeat (2048) begin repeat (4) #1 clk = !clk; wrong = wrong + (ours !== theirs); in = in + 1; end
    $display("%0d wrong", wrong);
  end
endmodule
)");
    CHECK(desk.simulate("-Iheaders -DOFFSET=1+2 both.v blend.v run/u.v") == "0 wrong\n");
    CHECK(desk.simulate("-Iheaders -DOFFSET=4 both.v blend.v run/u.v") != "0 wrong\n");
}

TEST_CASE("it takes a handshake, ranges, vectors, choices and eval") {
    const Desk desk;
    write_sources(desk);
    const std::string run = std::string(job) + "--pdk $PDK --stages 1 --freq 20 ";
    desk.report(run + "--handshake ready --choose sum1=prefix -o run --name u");
    check_folder(desk, "run", "u");
    const auto energy = [&](const std::string& flags) {
        const Record report = desk.report(run + flags);
        return report.number("energy_pj.switching");
    };
    const double busy = energy("");
    CHECK(energy("--range a=0..1 b=3 valid=1") < busy / 2);
    desk.write("v.csv", "valid,b,a,mix\n0,1,2,1\n0,1,2,1\n");
    CHECK(energy("--vectors v.csv") == 0);
    CHECK(desk.flmagen("eval " + std::string(job) + "-- 3 7 1").output ==
          "mix = 0x8, less = 0x1\n");
    CHECK(desk.flmagen("eval " + std::string(job) + "--json 3 2 0").output ==
          "{\"mix\": \"0x1\", \"less\": \"0x0\"}\n");
}

TEST_CASE("a change to an included file is a new run, and a sweep varies a parameter") {
    const Desk desk;
    std::vector<std::string> verilog;
    for (const int shift : {2, 3}) {
        write_sources(desk, shift);
        desk.report(std::string(job) + "--pdk $PDK --until verilog -o run");
        verilog.push_back(desk.read("run/flmagen_rtl.v"));
    }
    CHECK(verilog[0] != verilog[1]);
    const std::vector<Record> points =
        desk.report("sweep " + std::string(job) +
                    "--pdk $PDK --until verilog --param W=3,6 --stages 1,2 -o s")
            .array("points");
    REQUIRE(points.size() == 4);
    CHECK(points[2].text("parameters.param") == "W=6");
    CHECK(points[2].number("structure.full_adders") > points[0].number("structure.full_adders"));
}

TEST_CASE("a module that cannot be a unit is refused with the cause") {
    const Desk desk;
    const auto refuses = [&](const std::string& verilog, const std::string& flags,
                             const std::string& part) {
        desk.write("m.v", verilog);
        desk.check_refusal("--pdk $PDK --quiet --unit rtl --source m.v " + flags, 2, part);
    };
    refuses("module m(input c, d, output reg q);\nalways @(posedge c) q <= d;\nendmodule", "",
            "flmagen power --rtl");
    refuses("module m(input c, d, output reg q);\nalways @* if (c) q = d;\nendmodule", "", "latch");
    refuses("module m(input d, output q); assign q = d ^ q; endmodule", "", "loop");
    refuses("module m(output q); assign q = 1; endmodule", "", "has no input");
    refuses("module m(input clk, output q); assign q = !clk; endmodule", "", "needs another name");
    refuses("module m(input rst, output q); assign q = !rst; endmodule", "--handshake valid",
            "has already");
    refuses("module m(input d, output q); assign q = !d; endmodule", "--name m", "your own module");
    refuses("module m(input d, output q); assign q = !d; endmodule", "--range e=1", "'e'");
    desk.check_refusal("--pdk $PDK --unit rtl", 2, "--source");
    desk.check_refusal("--pdk $PDK --unit exp --source m.v", 2, "not a parameter of exp");
}

} // namespace flmagen::test
