// Figures that must not flatter: what they leave out is counted, and what they are of is said.
#include "support.hpp"

#include <cmath>

namespace flmagen::test {

TEST_CASE("errors of log words in base 2 are in that base's steps") {
    const Desk desk;
    const Record to_log = desk.report("accuracy --unit to-log --E 3 --F 10 --base 2");
    CHECK(to_log.number("accuracy.max_ulp") == near(0.773, 0.001));
    CHECK(to_log.number("accuracy.misrounded_percent") == near(7.8, 0.01));
    CHECK(
        desk.report("accuracy --unit flma-sqrt --E 5 --F 10 --base 2").number("accuracy.max_ulp") ==
        near(0.5));
}

TEST_CASE("every input is counted under one heading") {
    // Of the 64 words, 48 are numbers. A product of two is 2^-2 to below 2^4 in range.
    const Record found = Desk().report("accuracy --unit float-mul --E 3 --F 2").under("accuracy");
    CHECK(found.number("special") == 64 * 64 - 48 * 48);
    CHECK(found.number("inputs") + found.number("out_of_range") == 48 * 48);
    CHECK(found.number("out_of_range") > 0);
    CHECK(found.number("failed") == 0);
    CHECK(found.number("max_ulp") == 0.5);
}

TEST_CASE("a unit that mostly overflows has that counted and named, and is on no front") {
    const Desk desk;
    const std::string sweep = "sweep --pdk $PDK --unit flma-dot --E 4 --F 3 --accumulator fixed "
                              "--acc-lsb -8 --acc-msb 3,8 --until verilog --max-ulp 1e9";
    const std::vector<Record> points = desk.report(sweep).array("points");
    REQUIRE(points.size() == 2);
    CHECK(points[0].number("accuracy.failed") == 126);
    CHECK(points[0].number("accuracy.inputs") == 30);
    CHECK_SAYS(warnings_of(points[0]), "126 of 156 vectors overflowed");
    CHECK_FALSE(points[0].is_true("pareto"));
    CHECK_FALSE(points[0].is_true("cheapest"));
    CHECK(points[1].number("accuracy.failed") == 0);
    CHECK(points[1].is_true("pareto"));
    CHECK_SAYS(desk.flmagen(sweep).output, "overflows");

    const Completion block = desk.flmagen("accuracy --unit float-dot --E 5 --F 4 --accumulator "
                                          "block --headroom 1 --N 512 --samples 50000");
    CHECK_SAYS(block.output, "FAILED");
    CHECK_SAYS(block.errors, "raise --headroom");
}

TEST_CASE("sums too large for the result are counted, and no error is given if all are lost") {
    const Desk desk;
    desk.write("large.csv", "a,b,last\n16,16,1\n1,1,1\n");
    const Record large = desk.report("accuracy --unit float-dot --E 4 --F 3 --vectors large.csv");
    CHECK(large.number("accuracy.out_of_range") == 1);
    CHECK_SAYS(warnings_of(large), "too large for the result's format");
    desk.write("lost.csv", "16,16\n-16,16\n1,1\n");
    const Record lost = desk.report("accuracy --unit float-dot --E 4 --F 3 --vectors lost.csv");
    CHECK(lost.number("accuracy.failed") == 1);
    CHECK_FALSE(lost.has("accuracy.max_ulp"));
}

TEST_CASE("the main job's accuracy is on the user's operands, unless it is on all") {
    const Desk desk;
    desk.write("v.csv", "1.5,2\n3,0.25\n");
    const std::string job = "--pdk $PDK --until verilog --vectors v.csv --unit float-mul ";
    const Record wide = desk.report(job + "--format float16");
    CHECK(wide.number("accuracy.inputs") == 2);
    CHECK(wide.number("accuracy.max_ulp") == 0);
    CHECK_SAYS(wide.text("accuracy.source"), "v.csv");
    CHECK(desk.report(job + "--E 3 --F 2").text("accuracy.source") == "every input");
}

TEST_CASE("a unit that misses its error says why, and blames only parameters that were given") {
    const Desk desk;
    const std::string paper = warnings_of(desk.report("accuracy --unit to-linear --samples 20000"));
    CHECK_SAYS(paper, "misses 1 ulp");
    CHECK_SAYS(paper, "the paper's converters");
    CHECK(warnings_of(desk.report("accuracy --unit to-linear --method table --samples 20000")) ==
          "");
    const std::string floor =
        warnings_of(desk.report("accuracy --unit exp --bits 16 --method table --max-ulp 0.75"));
    CHECK_SAYS(floor, "below 0.81 ulp, since at the last input, x = 0xb172");
    CHECK_FALSE(contains(floor, "leave them out"));
    desk.check_refusal(
        "eval --unit exp --method table --bits 20 --square-cut 10 --reductions 2 0.5", 2,
        "--square-cut 10 cannot be built");
}

TEST_CASE("a clock far out of reach gets a figure from a mapped netlist") {
    const Desk desk;
    const std::string job = "--pdk $PDK --until synth --unit add --width 64 --stages 1 ";
    const double reached_mhz = desk.report(job + "--goal latency").number("frequency_mhz");
    const Completion run = desk.flmagen(fmt::format("{} --freq {:.0f}", job, 4 * reached_mhz));
    CHECK(run.exit_code == 1);
    std::string_view advice = run.errors;
    take_until(advice, "lower --freq to about ");
    CHECK(to_real(take_until(advice, ",")).value_or(0) == near(reached_mhz, 0.1));
}

TEST_CASE("--busy holds over a few operations, or the true share is given") {
    const Desk desk;
    const std::string job =
        "--pdk $PDK --unit add --width 4 --stages 2 --handshake ready --busy 67 --ops ";
    const auto busy_percent = [](const Record& report) {
        return 1e8 * report.number("power_w") /
               (report.number("energy_pj.total") * report.number("frequency_mhz"));
    };
    const Record ten = desk.report(job + "10");
    CHECK(busy_percent(ten) == near(100 * 10 / 15.0, 0.001));
    CHECK(warnings_of(ten) == "");
    CHECK(busy_percent(desk.report(job + "60")) == near(100 * 60 / 90.0, 0.001));
    CHECK_SAYS(warnings_of(desk.report(job + "3")), "75 % of the measured cycles are busy");
}

TEST_CASE("an even root of -0 is that of +0, as IEEE 754's rootn has it") {
    const Desk desk;
    CHECK(desk.flmagen("eval --unit flma-root --n 4 -- -0.0").output == "0x00000000 0\n");
    CHECK(desk.flmagen("eval --unit flma-root --n -2 -- -0.0").output == "0x7f800000 inf\n");
    CHECK(desk.flmagen("eval --unit flma-root --n 3 -- -0.0").output == "0x80000000 -0\n");
    CHECK(desk.flmagen("eval --unit flma-sqrt -- -0.0").output == "0x80000000 -0\n");
}

TEST_CASE("files as numpy and pandas write them are read, from a pipe too") {
    const Desk desk;
    const auto eval = [&](const std::string& unit, const std::string& text) {
        desk.write("v.csv", text);
        Completion run = desk.flmagen("eval --vectors v.csv --unit " + unit);
        // Each line reaches the program on its own.
        desk.write_script("piped", "while IFS= read -r line; do echo \"$line\"; sleep 0.05; done "
                                   "<v.csv | \"$@\"");
        CHECK(desk.run((desk.path() / "piped").string(), "",
                       split(program() + " eval --unit " + unit, " "))
                  .output == run.output);
        return run;
    };
    CHECK(eval("add --width 4", "1.000000000000000000e+00 1.200000000000000000e+01\n").output ==
          "0x0d 13\n");
    CHECK(eval("float-dot", "a,b,last\n1.5,2.0,False\n1.0,1.0,True\n").output == "0x40800000 4\n");
    const Completion unnamed = eval("add --width 2", ",0,1\n0,1,2\n1,3,2\n");
    CHECK(unnamed.output == "0x3 3\n0x5 5\n");
    CHECK_SAYS(unnamed.errors, "index");
    const Completion gaps =
        eval("float-dot", "valid,b,a,last,rst\n0,x,x,1,1\n1,2,3,0,0\n0,9,9,1,0\n1,1,1,1,0\n");
    CHECK(gaps.output == "0x40e00000 7\n");
    CHECK_SAYS(gaps.errors, "v.csv:2: valid is 0");
    CHECK_SAYS(gaps.errors, "flmagen drives 'rst' itself");
    desk.write("idle.csv", "a,b,valid\n1,1,0\n");
    desk.check_refusal("eval --unit float-dot --vectors idle.csv", 2, "no row is valid");
    for (const char* lossy : {"1.23457E+11", "1.5e+00", "1.152921504606846976e+18"})
        desk.check_refusal(fmt::format("eval --unit add --width 64 {} 1", lossy), 2,
                           "written out in full");
}

TEST_CASE("a word of another format's width gets a warning") {
    const Desk desk;
    CHECK_SAYS(desk.flmagen("eval --unit to-log 0x3fc00000").errors,
               "a word of 32 bits, but x has 33");
    CHECK_SAYS(desk.flmagen("eval --unit float-mul 16'h3c00 1").errors, "a word of 16 bits");
    CHECK(desk.flmagen("eval --unit to-log 0x07f800000").errors == "");
    CHECK(desk.flmagen("eval --unit float-mul 0x3fc00000 0x0").errors == "");
}

} // namespace flmagen::test
