#include "support.hpp"

namespace flmagen::test {

TEST_CASE(
    "the main job runs on sg13g2, which has no adder cells and no flip-flop without a reset") {
    CHECK_FALSE(cells_named("sg13g2").catalog.full_adder.has_value());
    const Desk desk;
    const Record report = desk.report("--unit exp --I 14 --p 28 --pdk sg13g2 -o run");
    CHECK(report.is_true("timing.met"));
    CHECK(report.number("energy_pj.glitch") > 0);
    check_folder(desk, "run", "flmagen_exp");
}

} // namespace flmagen::test
