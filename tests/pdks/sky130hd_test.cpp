#include "support.hpp"

namespace flmagen::test {

TEST_CASE("the main job runs on sky130hd, with its adder cells") {
    const Desk desk;
    const Record report = desk.report("--unit exp --I 14 --p 28 --pdk sky130hd -o run");
    CHECK(report.is_true("timing.met"));
    CHECK(report.number("cells.sky130_fd_sc_hd__fa_1") > 100);
    check_folder(desk, "run", "flmagen_exp");
}

} // namespace flmagen::test
