#include "flows/sweep/grid.hpp"
#include "support.hpp"

namespace flmagen::test {

TEST_CASE("--adder, --choose and --without are kept in a command that repeats the run") {
    const Desk desk;
    const Record report =
        desk.report("--unit exp --bits 8 --pdk $PDK --until verilog --without search --adder "
                    "ripple --choose exp.tables=none --choose exp.booth=yes -o first");
    CHECK_SAYS(report.text("command"), "--adder ripple");
    CHECK_SAYS(report.text("command"),
               "--choose 'exp.booth=yes' --choose 'exp.tables=none' --without search");
    CHECK(report.number("structure.adder_bits") == report.number("structure.full_adders"));
    REQUIRE(desk.flmagen(replace_all(report.text("command"), "'", "").substr(std::size("flmagen")) +
                         " -o second")
                .succeeded());
    CHECK(desk.read("first/flmagen_exp.v") == desk.read("second/flmagen_exp.v"));
    const Record block = desk.report("--unit add --adder prefix --pdk $PDK --until verilog");
    CHECK(block.number("structure.full_adders") == 0);
    CHECK(block.number("structure.adder_bits") == 31);
}

TEST_CASE("a unit's help lists its choices and the techniques, and others are refused") {
    const Desk desk;
    const std::string help = desk.flmagen("--unit log --help").output;
    CHECK_SAYS(help, "restoring|non-restoring");
    CHECK_SAYS(help, "compressor-trees");
    CHECK_FALSE(contains(desk.flmagen("--unit log --no-euler --help").output, "log.divider"));
    const std::string job = "--unit log --bits 6 --pdk $PDK ";
    desk.check_refusal(job + "--choose exp.tables=none", 2, "log.recompute");
    desk.check_refusal(job + "--choose log.sum=quick", 2, "brent-kung");
    desk.check_refusal(job + "--choose log.sum", 2, "NAME=OPTION");
    desk.check_refusal(job + "--choose log.sum=ripple --choose log.sum=prefix", 2, "twice");
    desk.check_refusal(job + "--without polarty", 2, "toggle-sizing");
    desk.check_refusal(job + "--adder quick", 2, "brent-kung");
}

TEST_CASE("in a sweep, each --choose and --without is an axis") {
    CHECK(expand_grid(flags_from("exp choose=b=1,2+a=0 without=none,search")) ==
          std::vector<Arguments>{
              flags_from("exp choose=a=0+b=1"), flags_from("exp choose=a=0+b=1 without=search"),
              flags_from("exp choose=a=0+b=2"), flags_from("exp choose=a=0+b=2 without=search")});
    CHECK(expand_grid(flags_from("exp choose=a=none,none")).size() == 1);
    CHECK(expand_grid(flags_from("add,exp adder=ripple,prefix")).size() == 4);
}

TEST_CASE("leaving out any one technique gives another netlist, which is still right") {
    if (lacks("osu018")) return;
    const Desk desk;
    std::string names = "none";
    for (const TechniqueDescription& technique : all_techniques)
        names += fmt::format(",{}", technique.name);
    const std::vector<Record> points =
        desk.report("sweep --unit float-fma --E 4 --F 6 --freq 150 --ops 64 --pdk $PDK --without " +
                    names)
            .array("points");
    REQUIRE(points.size() == all_techniques.size() + 1);
    std::map<std::string, double> energy_pj;
    for (const Record& point : points) {
        CHECK(point.text("status") == "ok");
        energy_pj[point.text("parameters.without")] = point.number("energy_pj.total");
    }
    for (const TechniqueDescription& technique : all_techniques)
        CHECK_MESSAGE(energy_pj.at(technique.name) != energy_pj.at(""),
                      std::string(technique.name));
}

} // namespace flmagen::test
