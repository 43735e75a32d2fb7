// --layout against a stand-in for the flow, the files that it hands over, and --place against
// layouts that the real flow has made. scripts/test-layout runs the real one.
#include "support.hpp"

namespace flmagen::test {
namespace {

const std::string small_dot = "--unit float-dot --E 3 --F 2 --N 8 --ops 256 --pdk asap7 -o run ";

struct LayoutDesk : Desk {
    explicit LayoutDesk(const std::string& fault = "") {
        environment = {"FLMAGEN_ORFS=" + data_path("stand-in-flow"),
                       "OPENROAD_EXE=", "STAND_IN_FAULT=" + fault};
    }
};

Record block_named(const std::vector<Record>& blocks, const std::string& name) {
    const auto found =
        std::ranges::find(blocks, name, [](const Record& block) { return block.text("name"); });
    REQUIRE(found != blocks.end());
    return *found;
}

double setting(const std::string& config, const std::string& name) {
    const std::string rest =
        config.substr(config.find("export " + name + " = ") + name.size() + 10);
    return to_real(rest.substr(0, rest.find('\n'))).value_or(std::nan(""));
}

} // namespace

TEST_CASE("a layout is read back, checked against the model and measured") {
    if (lacks("asap7") || lacks("graywolf")) return;
    const LayoutDesk desk;
    const Record report = desk.report(small_dot + "--layout");
    CHECK(report.text("wires.source") == "placement");
    CHECK(report.text("tools.openroad") == "stand-in 1.0");
    CHECK(report.number("layout.setup_slack_ps") == 12.5);
    CHECK(report.number("layout.hold_slack_ps") == 4);
    CHECK(report.number("layout.violations.total") == 0);
    CHECK(report.number("layout.wire_length_um") == 3);
    // BUFx4 and INVx4 are 7 and 6 tracks of 0.054 um wide, in a row of 0.27 um.
    CHECK(report.number("layout.area_um2") - report.number("area_um2") ==
          near(13 * 0.054 * 0.27, 1e-3));
    CHECK(block_named(report.array("layout.blocks"), "(clock tree)").number("cells") == 2);
    CHECK(report.array("verification.comparisons").back().text("subject") == "routed netlist");
    CHECK(report.number("layout.energy_pj.switching") > 1.5 * report.number("energy_pj.switching"));
    CHECK_SAYS(desk.read("run/layout.log"), "running route at the corner TC");
    CHECK_SAYS(desk.read("run/" + report.text("files.layout_picture")), "clock wires");
    CHECK_SAYS(desk.read("run/report.html"), "The routed layout");
    const Completion again = desk.flmagen(small_dot + "--layout");
    CHECK_SAYS(again.errors, "already holds this run");
    CHECK_SAYS(again.output, "setup slack 12.5 ps; hold slack 4.0 ps");
    CHECK_SAYS(desk.flmagen("doctor").output, "stand-in 1.0");
}

TEST_CASE("a layout that fails, is late, has violations or is wrong gives the exit code 1, and its "
          "files") {
    if (lacks("asap7") || lacks("graywolf")) return;
    const std::map<std::string, std::string> messages = {
        {"cts", "at the stage 'clock tree': [ERROR XYZ-0001]"},
        {"late", "misses its setup time by 7.0 ps"},
        {"shorts", "has 3 violations"},
        {"silent", "lacks the figure"},
        {"logic", "at the stage 'check'"}};
    for (const auto& [fault, message] : messages) {
        const LayoutDesk desk(fault);
        const Completion run =
            desk.flmagen("--unit exp --bits 6 --pdk asap7 --layout --json -o run");
        CHECK(run.exit_code == 1);
        CHECK_SAYS(run.errors, message);
        CHECK_SAYS(desk.read("run/layout.log"), "running cts");
        CHECK(read_record(run.output).has("layout.energy_pj.total") ==
              (fault == "late" || fault == "shorts"));
    }
}

TEST_CASE("--layout says what it lacks before it does any work") {
    LayoutDesk desk;
    if (!lacks("osu018") && !lacks("graywolf"))
        desk.check_refusal("--unit exp --layout --pdk osu018", 2, "works on asap7");
    desk.check_refusal("--unit exp --layout --until synth", 2, "--layout");
    desk.environment[1] = "OPENROAD_EXE=./none";
    desk.check_refusal("--unit exp --layout --pdk $PDK", 1, "needs OpenROAD");
    desk.environment = {"FLMAGEN_ORFS=."};
    desk.check_refusal("--unit exp --layout --pdk $PDK", 1, "does not hold OpenROAD-flow-scripts");
    desk.environment = {"FLMAGEN_ORFS="};
    const Completion run = desk.flmagen("--unit exp --layout --pdk $PDK");
    CHECK_SAYS(run.errors, "set FLMAGEN_ORFS");
    CHECK_FALSE(contains(run.errors, "generating"));
}

TEST_CASE(
    "config.mk hands over the mapped netlist at its corner, on a core that the power grid fits") {
    if (lacks("asap7")) return;
    const Desk desk;
    const Record report = desk.report(small_dot);
    const std::string config = desk.read("run/config.mk");
    for (const char* line : {"\nexport CORNER = TC\n", "\nexport SYNTH_NETLIST_FILES",
                             "\nexport DONT_BUFFER_PORTS = 1\n"})
        CHECK_SAYS(config, line);
    CHECK(report.text("files.librelane_config") == "config.json");
    CHECK(read_record(desk.read("run/config.json")).text("VERILOG_FILES.0") ==
          "dir::flmagen_float_dot.v");

    // The flow's own synthesis gets the platform's clock gate.
    CHECK_SAYS(config, "VERILOG_DEFINES = -D OPENROAD_CLKGATE");
    desk.write("gate.v",
               "(* blackbox *) module OPENROAD_CLKGATE (input CK, E, output GCK); endmodule\n");
    const auto has_no_latch = [&](const std::string& defines) {
        return desk
            .run("yosys", "-q -p",
                 {"read_verilog " + defines +
                  " gate.v run/flmagen_float_dot.v; proc; select -assert-none t:$dlatch"})
            .succeeded();
    };
    CHECK(has_no_latch("-D OPENROAD_CLKGATE"));
    CHECK_FALSE(has_no_latch(""));

    desk.report(small_dot + "--until verilog");
    CHECK_FALSE(contains(desk.read("run/config.mk"), "SYNTH_NETLIST_FILES"));
    if (lacks("sg13g2")) return;
    const double area_um2 =
        desk.report("--unit add --width 4 --pdk sg13g2 -o small").number("area_um2");
    // The straps of that platform need a core of 53.6 um.
    CHECK(std::sqrt(100 * area_um2 / setting(desk.read("small/config.mk"), "CORE_UTILIZATION")) >
          54);
    const Record librelane = read_record(desk.read("small/config.json"));
    CHECK(librelane.text("VERILOG_FILES.0") == "dir::flmagen_add.mapped.v");
    CHECK(librelane.text("PDK") == "ihp-sg13g2");
}

TEST_CASE("a run warns if its netlist has no margin for wires") {
    if (lacks("asap7")) return;
    const Desk desk;
    const std::string job = "--unit add --width 32 --stages 1 --pdk asap7 ";
    CHECK_SAYS(warnings_of(desk.report(job + "--freq 800")), "add --place");
    CHECK(warnings_of(desk.report(job + "--freq 100")).empty());
}

TEST_CASE("--place comes within 8 % of two routed layouts, all of whose tree counts as clock") {
    if (lacks("asap7") || lacks("graywolf")) return;
    const Desk desk;
    for (const std::string name : {"exp16", "dot7"}) {
        const std::string stem = data_path("routed/" + name);
        const std::string power =
            "power --pdk asap7 " +
            (name == "dot7" ? "--reset rst --vectors " + stem + ".csv.gz" : "--range x=0..45426");
        const Record routed = desk.report(
            fmt::format("{0} --netlist {1}.v.gz --spef {1}.spef.gz --sdc {1}.sdc.gz", power, stem));
        const Record placed =
            desk.report(fmt::format("{} --netlist {}.mapped.v.gz --place", power, stem));
        CHECK(placed.number("energy_pj.total") == near(routed.number("energy_pj.total"), 0.08));
        const Record tree = block_named(routed.array("blocks"), "(clock tree)");
        // As counted in the netlists, by the names that OpenROAD gives them.
        CHECK(tree.number("cells") == (name == "dot7" ? 41 : 4));
        CHECK(placed.number("wires.clock_buffers") == near(name == "dot7" ? 32 : 3, 0.15));
        CHECK(placed.has("wires.hold_buffers") == (name == "dot7"));
    }
}

} // namespace flmagen::test
