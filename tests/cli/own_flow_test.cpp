// What a unit needs in somebody's own flow: a handshake, the flows' files, and plots.
#include "support.hpp"

namespace flmagen::test {

TEST_CASE("a unit with a handshake passes its testbench, and idle cycles cost little") {
    const Desk desk;
    const std::string job = "--unit exp --bits 8 --handshake ready --stages 2 --freq 20 --pdk $PDK";
    const Record busy = desk.report(job + " -o busy");
    check_folder(desk, "busy", "flmagen_exp");
    const Record idle = desk.report(job + " --busy 25 -o idle");
    CHECK(idle.number("energy_pj.total") > busy.number("energy_pj.total"));
    CHECK(idle.number("power_w") == near(idle.number("energy_pj.total") * 1e-12 * 20e6 / 4, 0.01));
    CHECK(idle.number("power_w") < 0.6 * busy.number("power_w"));
    CHECK_SAYS(desk.read("busy/flmagen_exp.v"), "wire [7:0] stage2_ff_q;");
    desk.check_refusal("--unit float-dot --handshake valid", 2, "--handshake");
    desk.check_refusal("--unit exp --busy 50", 2, "--busy");
}

TEST_CASE("the files for other flows name files that exist, and a config.mk of the user's stays") {
    const Desk desk;
    const std::string job = "--unit flma-dot --E 4 --F 3 --until verilog --pdk $PDK -o ";
    CHECK(desk.report(job + "unit").text("files.orfs_config") == "config.mk");
    CHECK_SAYS(desk.read("unit/flmagen_flma_dot.core"), "files: [flmagen_flma_dot_tb.v]");
    CHECK_SAYS(desk.read("unit/config.mk"), "flmagen_flma_dot.orfs.sdc");
    CHECK_SAYS(desk.read("unit/flmagen_flma_dot.orfs.sdc"),
               "set_multicycle_path 3 -setup -from [get_cells hold_ff*]");
    desk.write("config.mk", "mine");
    CHECK(desk.report(job + ".").text("files.orfs_config") == "flmagen_flma_dot.config.mk");
    CHECK(desk.read("config.mk") == "mine");
}

TEST_CASE("a sweep takes several libraries, fits 100 columns, and writes its plots") {
    const Desk desk;
    const Completion sweep =
        desk.flmagen("sweep -q -j 2 --unit exp,log --bits 5,6 --method shift-add,table --goal "
                     "energy,area --until verilog --max-ulp 1 -o s --pdk " +
                     join(installed_pdks(), ","));
    REQUIRE(sweep.succeeded());
    CHECK_FALSE(contains(sweep.output, "finished before"));
    for (const std::string& line : split(sweep.output, "\n")) CHECK(line.size() <= 100);
    for (const std::string& pdk : installed_pdks()) CHECK_SAYS(desk.read("s/sweep.html"), pdk);
    for (const char* part : {"--max-ulp 1", "Pareto front", "log, table"})
        CHECK_SAYS(desk.read("s/sweep-1.svg"), part);
}

} // namespace flmagen::test
