// Wire loads from a SPEF file and from a placement, and both against qflow's layout.
#include "support.hpp"

namespace flmagen::test {

TEST_CASE("a SPEF's load counts in energy and in timing, and every report names its wires") {
    const Desk desk;
    desk.write(
        "t.v",
        "module t (input a, output y); INV g (.A(a), .Y(n)); INV h (.A(n), .Y(y)); endmodule");
    desk.write("t.spef", "*SPEF \"\"\r\n*DESIGN \"t\"\r\n*C_UNIT 1 FF\r\n*D_NET n 20\r\n*END\r\n");
    desk.write("v.csv", "a\n0\n1\n");
    desk.run("gzip", "t.spef");
    const std::string power =
        "power --netlist t.v --vectors v.csv --freq 1000 --liberty " + data_path("tiny.lib");
    const Record bare = desk.report(power);
    const Record routed = desk.report(power + " --spef t.spef.gz");
    CHECK(routed.number("energy_pj.switching") - bare.number("energy_pj.switching") ==
          near(20 * 2e-3));
    CHECK(bare.number("timing.slack_ps") - routed.number("timing.slack_ps") == near(20 * 2));
    CHECK(routed.number("wires.coverage_percent") == near(100.0 / 3));
    CHECK_SAYS(routed.text("warnings.0"), "lacks 2 of the 3 nets");
    CHECK(desk.report(power + " --spef t.spef.gz --wire-cap 1").number("wires.total_ff") == 22);
    CHECK(bare.text("wires.source") == "none");
    CHECK(routed.text("wires.source") == "spef");
    CHECK(desk.report(power + " --wire-cap 1").text("wires.source") == "wire-cap");
    CHECK_SAYS(desk.flmagen(power).output, "Wires      none");
    if (lacks("graywolf")) return;
    desk.check_refusal(power + " --place", 2, "--wire-ff-per-um");
    CHECK(desk.report(power + " --place --wire-ff-per-um 0.2").number("wires.total_ff") > 0);
}

TEST_CASE("without graywolf, --place names it") {
    Desk desk;
    desk.environment = {"PATH=", "FLMAGEN_YOSYS=" + find_program("yosys").value_or("").string(),
                        "FLMAGEN_STA=" + find_program("sta").value_or("").string()};
    desk.check_refusal("--unit add --pdk $PDK --place", 1, "graywolf is needed for --place");
}

TEST_CASE("a placed unit meets its clock with its wires, and the same seed gives the same files") {
    if (lacks("graywolf")) return;
    const Desk desk;
    const std::string job = "--unit exp --bits 10 --pdk $PDK ";
    const Record placed = desk.report(job + "--place -o one");
    CHECK(placed.is_true("timing.met"));
    CHECK(placed.text("wires.source") == "placement");
    CHECK(placed.number("energy_pj.switching") >
          1.03 * desk.report(job).number("energy_pj.switching"));
    CHECK_SAYS(desk.read("one/report.html"), "The placement");
    CHECK_SAYS(desk.read("one/flmagen_exp.sdc"), "get_nets");
    desk.report(job + "--place -o two --jobs 1");
    CHECK(desk.run("diff", "-r one two").succeeded());
    CHECK(desk.report(job + "--place --seed 2").number("wires.total_ff") !=
          placed.number("wires.total_ff"));
    CHECK(
        desk.report("power --pdk $PDK --rtl one/flmagen_exp.v --place").number("wires.length_um") ==
        near(placed.number("wires.length_um"), 0.25));
}

TEST_CASE("a unit goes through qflow and back, and a placement comes near the routed load") {
    if (lacks("qflow") || lacks("osu018")) return;
    const Desk desk;
    for (const char* folder : {"synthesis", "layout"}) create_directory(desk.path() / folder);
    desk.report("--unit exp --bits 8 --pdk $PDK --name unit --until verilog -o source");
    const Completion flow = desk.run("qflow", "-T osu018 synthesize place route backanno unit");
    REQUIRE_MESSAGE(exists(desk.path() / "synthesis/unit.spef"), flow.output);
    const std::string power = "power --pdk $PDK --netlist synthesis/unit.rtlnopwr.v --freq 50 ";
    desk.check_refusal(power + "--spef synthesis/unit.spef", 2, "--spef-scale 1000");
    const Record routed = desk.report(power + "--spef synthesis/unit.spef --spef-scale 1000");
    CHECK(routed.number("wires.coverage_percent") > 99);
    CHECK(routed.number("energy_pj.switching") >
          1.05 * desk.report(power).number("energy_pj.switching"));
    const double ratio =
        desk.report(power + "--place").number("wires.total_ff") / routed.number("wires.total_ff");
    MESSAGE("placed over routed: ", ratio);
    CHECK(std::abs(ratio - 1) < 0.3);
}

} // namespace flmagen::test
