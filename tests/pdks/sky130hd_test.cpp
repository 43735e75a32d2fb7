#include "support.hpp"

namespace flmagen::test {

TEST_CASE("the main job runs on sky130hd, with its adder cells") {
    const Desk desk;
    const Record report = desk.report("--unit exp --I 14 --p 28 --pdk sky130hd -o run");
    CHECK(report.is_true("timing.met"));
    CHECK(report.number("cells.sky130_fd_sc_hd__fa_1") > 100);
    check_folder(desk, "run", "flmagen_exp");
}

TEST_CASE("a SPEF's 20 fF cost C V^2 / 2 for each toggle of random inputs") {
    const Desk desk;
    desk.write("pair.v", R"(module pair (input in, output out);
        sky130_fd_sc_hd__inv_1 first (.A(in), .Y(middle));
        sky130_fd_sc_hd__inv_1 second (.A(middle), .Y(out)); endmodule)");
    desk.write("pair.spef", R"(*SPEF "IEEE 1481-1998"
*DESIGN "pair"
*C_UNIT 1 PF
*D_NET middle 0.02
*CONN
*I first:Y O
*I second:A I
*CAP
1 second:A 0.02
*END
)");
    const std::string power = "power --pdk sky130hd --netlist pair.v --ops 20000";
    const double added_pj = desk.report(power + " --spef pair.spef").number("energy_pj.switching") -
                            desk.report(power).number("energy_pj.switching");
    // At 1.8 V, with a toggle in every second cycle.
    CHECK(added_pj == near(0.02 * 1.8 * 1.8 / 2 / 2, 0.02));
}

} // namespace flmagen::test
