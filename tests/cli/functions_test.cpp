// exp and log of floats, and functions from formulas, as a user meets them.
#include "support.hpp"

namespace flmagen::test {

TEST_CASE("a 16-bit float unit is tried on every input, and a wider one reports its bound") {
    const Desk desk;
    const Record narrow =
        desk.report("--unit float-log --format bfloat16 --until verilog").under("accuracy");
    CHECK(narrow.is_true("exhaustive"));
    CHECK(narrow.number("max_ulp") < 1);
    CHECK(narrow.number("failed") == 0);
    CHECK(narrow.is_true("monotonic"));
    CHECK(narrow.number("inputs") + narrow.number("special") + narrow.number("out_of_range") ==
          65536);
    for (const std::string unit :
         {"float-exp", "float-exp --base 2 --E 11 --F 30", "float-log --E 4"}) {
        const Record wide = desk.report("accuracy --samples 4000 --unit " + unit).under("accuracy");
        CHECK_FALSE(wide.is_true("exhaustive"));
        CHECK(wide.number("max_ulp") <= wide.number("bound_ulp"));
        CHECK(wide.number("bound_ulp") < 1);
        CHECK(wide.number("failed") == 0);
    }
}

TEST_CASE("a float32 unit's report agrees on monotonicity with the trial of all its inputs") {
    for (const std::string unit : {"exp", "exp --base 2", "log", "log --base 2"})
        CHECK(Desk()
                  .report("accuracy --samples 100 --unit float-" + unit)
                  .is_true("accuracy.monotonic") == unit.starts_with("log"));
}

TEST_CASE("a function is monotonic if it never moves against its formula") {
    const Desk desk;
    const auto falls = [&](const std::string& flags) {
        return desk.report("accuracy --unit function --operand s3.5 --result s4.5 " + flags)
            .number("accuracy.falling_steps");
    };
    CHECK(falls("--f 1-x") == 0);
    CHECK(falls("--f cos(2*x) --degree 0 --address 8") == 0);
    CHECK(falls("--f tanh(x) --degree 1 --max-ulp 6") > 0);
}

TEST_CASE("a formula stays text, has a folder of its own, and is swept whole") {
    const Desk desk;
    const std::string unit = "--unit function --operand u1.4 --result u4.4 --until verilog --f ";
    const Record sum = desk.report(unit + "x+x");
    const Record product = desk.report(unit + "x*x");
    CHECK(sum.text("parameters.f") == "x+x");
    CHECK_SAYS(product.text("command"), "--f 'x*x'");
    CHECK(std::distance(std::filesystem::directory_iterator(desk.path() / "out"), {}) == 2);
    CHECK_SAYS(desk.flmagen("eval --unit function --operand s2.4 --f -x/2 1.5").output, "-0.75");

    const std::vector<Record> points =
        desk.report("sweep --pdk $PDK -o s --max-ulp 2 --degree 0,1 " + unit + "max(x,1)")
            .array("points");
    REQUIRE(points.size() == 2);
    for (const Record& point : points) {
        CHECK(point.text("parameters.f") == "max(x,1)");
        CHECK(point.text("parameters.max-ulp") == "2");
    }
}

TEST_CASE("these units take a handshake") {
    const Desk desk;
    for (const std::string unit : {"float-exp --E 4 --F 9", "function --f erf(x) --operand s3.5"}) {
        desk.report("--pdk $PDK --handshake ready --ops 64 -o run --name u --unit " + unit);
        check_folder(desk, "run", "u");
    }
}

} // namespace flmagen::test
