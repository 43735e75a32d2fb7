// --effort, as a user meets it.
#include "support.hpp"

namespace flmagen::test {
namespace {

void check_gain(const Record& report, double most_area_ratio = 1.02) {
    CHECK(report.is_true("optimization.proved"));
    CHECK(report.is_true("timing.met"));
    CHECK(report.number("energy_pj.total") < 0.99 * report.number("optimization.energy_before_pj"));
    CHECK(report.number("area_um2") <=
          most_area_ratio * report.number("optimization.area_before_um2"));
}

} // namespace

TEST_CASE(
    "high starts from the default's netlist, and gives the same files for any number of jobs") {
    const Desk desk;
    const std::string job = "--pdk $PDK --name u --unit trunc-mul --width 8 --stages 2 --freq 50 ";
    const Record quick = desk.report(job + "-o quick");
    CHECK_FALSE(quick.has("optimization.effort"));
    const Record high = desk.report(job + "-o one --effort high --jobs 1 --prove");
    check_gain(high);
    CHECK(high.text("optimization.effort") == "high");
    CHECK(high.is_true("verification.proved"));
    CHECK(high.number("optimization.energy_before_pj") == quick.number("energy_pj.total"));
    CHECK(high.number("optimization.area_before_um2") == quick.number("area_um2"));
    CHECK(high.number("optimization.passes.0.edits") > 0);
    check_folder(desk, "one", "u");

    const Completion run = desk.flmagen(job + "-o three --effort high --jobs 3 --prove");
    CHECK(desk.read("three/u.mapped.v") == desk.read("one/u.mapped.v"));
    CHECK_SAYS(run.errors, "pass 3 of 8: resubstitution, about ");
    CHECK_SAYS(run.output, "at effort high: energy -");
    // A repeat reads the stored report.
    CHECK(desk.flmagen(job + "-o three --effort high --prove").output == run.output);
}

TEST_CASE("the search takes loops, clock gates, multicycle paths and wires") {
    const Desk desk;
    for (const std::string unit :
         {"flma-dot --E 3 --F 4 --N 16 --wire-cap 0.5", "exp --bits 7 --handshake ready"}) {
        check_gain(desk.report("--pdk $PDK --effort high -o run --name u --unit " + unit));
        check_folder(desk, "run", "u");
    }
    if (lacks("graywolf")) return;
    const Record placed =
        desk.report("--pdk $PDK --effort high --place --unit trunc-mul --width 5");
    check_gain(placed);
    CHECK(placed.text("wires.source") == "placement");
}

TEST_CASE("power --rtl and sweeps take an effort") {
    const Desk desk;
    desk.write(
        "mac.v",
        "module mac(input clk, rst, input [4:0] a, b, output reg [11:0] sum);\n"
        "  always @(posedge clk or posedge rst) if (rst) sum <= 0; else sum <= sum + a * b;\n"
        "endmodule\n");
    const std::string power = "power --pdk $PDK --rtl mac.v --reset rst --freq 40 --ops 2000";
    const Record max = desk.report(power + " --effort max");
    check_gain(max, 1.5);
    CHECK(max.number("optimization.energy_before_pj") ==
          desk.report(power).number("energy_pj.total"));

    const std::vector<Record> points =
        desk.report("sweep --pdk $PDK -o s --unit trunc-mul --width 5 --effort quick,high")
            .array("points");
    REQUIRE(points.size() == 2);
    CHECK(points[0].number("optimization.energy_before_pj") == points[1].number("energy_pj.total"));
}

TEST_CASE("without a proof the netlist stays as it was, and the run says so") {
    Desk desk;
    const std::string job = "--pdk $PDK --unit trunc-mul --width 5 --effort high";
    const Record late = desk.report(job + " --prove-limit 0.001");
    CHECK_SAYS(warnings_of(late), "did not finish");
    desk.write_script("abc", "echo 'Networks are NOT EQUIVALENT.'");
    desk.environment = {"FLMAGEN_ABC=" + (desk.path() / "abc").string()};
    const Record wrong = desk.report(job);
    CHECK_SAYS(warnings_of(wrong), "differs from the one before");
    for (const Record& report : {late, wrong}) {
        CHECK(report["optimization.proved"] == Value(false));
        CHECK(report.number("energy_pj.total") ==
              near(report.number("optimization.energy_before_pj")));
        CHECK(report.number("area_um2") == near(report.number("optimization.area_before_um2")));
    }
}

TEST_CASE("an effort that can have no effect is refused") {
    const Desk desk;
    desk.check_refusal("--unit exp --effort most", 2, "quick, high, max");
    desk.check_refusal("--unit exp --effort high --until verilog", 2, "maps nothing");
    desk.check_refusal("power --netlist n.v --effort max", 2, "measured as it is");
}

} // namespace flmagen::test
