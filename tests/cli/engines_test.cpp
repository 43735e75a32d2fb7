// Lanes, results, FP8, integers and stimuli, as a user meets them.
#include "support.hpp"

namespace flmagen::test {
namespace {

/// The first result of `flmagen eval`, in decimal.
std::string value_of(const Desk& desk, const std::string& words) {
    const std::string output = desk.flmagen("eval --unit " + words).output;
    const std::vector<std::string> fields = split(output, " \n");
    return fields.size() > 1 ? fields[1] : output;
}

} // namespace

TEST_CASE("a wide result holds what the operands' format cannot") {
    const Desk desk;
    const std::string unit = "flma-dot --E 4 --F 3 --base 2 --accumulator block --lanes 2 ";
    CHECK_SAYS(value_of(desk, unit + "16.0 16.0"), "inf");
    CHECK_SAYS(value_of(desk, unit + "--result float32 16.0 16.0"), "256");
    CHECK_SAYS(value_of(desk, "float-dot --E 4 --F 3 --result float32 16.0 16.0"), "256");
    CHECK_SAYS(value_of(desk, "int-dot -128 -128 127 -3"), "16003");
}

TEST_CASE("FP8 has the OCP's range, NaN and saturation") {
    const Desk desk;
    const auto word = [&](const std::string& words) {
        return desk.flmagen("eval --unit float-mul --format " + words).output.substr(0, 4);
    };
    CHECK(word("e4m3 224.0 2.0") == "0x7e");
    CHECK(word("e4m3 240.0 2.0") == "0x7f");
    CHECK(word("e4m3 --saturate -240.0 2.0") == "0xfe");
    CHECK(word("e4m3 0.0625 0.03125") == "0x01");
    CHECK(word("e5m2 57344.0 2.0") == "0x7c");
    CHECK(word("e5m2 --saturate 57344.0 2.0") == "0x7b");
}

TEST_CASE("an engine goes through the flow, and its testbench passes") {
    const Desk desk;
    for (const std::string unit :
         {"flma-dot --E 4 --F 3 --base 2 --accumulator block --result float16",
          "float-dot --format e4m3 --accumulator fixed", "int-dot --width 4"}) {
        INFO(unit);
        const Record report = desk.report(
            "--pdk $PDK --freq 40 --lanes 3 --N 10 --ops 100 -o e --name e --unit " + unit);
        CHECK(report.number("area_per_lane_um2") == near(report.number("area_um2") / 3));
        // A vector of 10 terms takes 4 cycles.
        CHECK(report.number("power_w") ==
              near(report.number("energy_pj.total") * 40e-6 * 10 / 4, 0.01));
        check_folder(desk, "e", "e");
    }
}

TEST_CASE("the total error counts the rounding of the words") {
    const Desk desk;
    const auto accuracy = [&](const std::string& unit) {
        return desk.report("accuracy --samples 262144 --unit " + unit).under("accuracy");
    };
    // A value that is uniform within a step s is off by s / sqrt(12), and a product has two.
    const std::string exact =
        " --E 8 --F 7 --alpha 9 --accumulator block --guard 12 --result float32";
    const Record natural = accuracy("flma-dot --method table" + exact);
    CHECK(natural.number("rms_error") < 0.01);
    CHECK(natural.number("total_rms_error") == near(std::ldexp(1 / std::sqrt(6), -7), 0.08));
    CHECK(accuracy("flma-dot --base 2" + exact).number("total_rms_error") ==
          near(std::ldexp(std::log(2) / std::sqrt(6), -7), 0.08));
    const Record integers = accuracy("int-dot");
    CHECK(integers.number("rms_error") == 0);
    CHECK(accuracy("int-dot --stimulus heavy").number("total_rms_error") >
          1.5 * integers.number("total_rms_error"));

    desk.write("v.csv", "1.001,1.0\n");
    CHECK(desk.report("accuracy --vectors v.csv --N 1 --unit float-dot --format bfloat16")
              .number("accuracy.total_rms_error") == near(0.001 / 1.001));
}

TEST_CASE("each stimulus has its distribution") {
    const auto share = [](const std::string& stimulus, int operand, const auto& counts) {
        const Unit unit = unit_of("float-dot stimulus=" + stimulus);
        Random random(1);
        constexpr int terms = 40000;
        const Values words = unit.typical_operation(random, terms).words;
        double found = 0;
        for (int i = 0; i < terms; ++i)
            found +=
                counts(unit.operands[0].format->value(words[2 * i + operand]).to_double()) ? 1 : 0;
        return found / terms;
    };
    const auto is_zero = [](double x) { return x == 0; };
    CHECK(share("relu", 0, is_zero) == near(0.5, 0.02));
    CHECK(share("relu", 0, [](double x) { return x < 0; }) == 0);
    CHECK(share("relu", 1, is_zero) == 0);
    // The two-sided 5 % points of the normal distribution, and of Student's t.
    CHECK(share("normal", 1, [](double x) { return std::abs(x) > 1.960; }) == near(0.05, 0.07));
    CHECK(share("heavy", 1, [](double x) { return std::abs(x) > 3.182; }) == near(0.05, 0.07));
}

TEST_CASE("what an engine cannot be is refused, with advice") {
    const Desk desk;
    const auto refused = [&](const std::string& unit, const std::string& part) {
        desk.check_refusal("--until verilog --unit " + unit, 2, part);
    };
    refused("float-dot --lanes 4", "--accumulator block");
    refused("flma-dot --accumulator block --lanes 65", "64");
    refused("flma-dot --result float33", "float32");
    refused("flma-dot --result s4", "s4.12");
    refused("flma-dot --result float32 --beta 2", "q()");
    refused("flma-dot --subnormals", "--result");
    refused("float-dot --scaled", "--result");
    refused("float-add --format e4m3 --F 5", "fixed widths");
    refused("int-dot --product truncated --encoding twos-complement", "sign-magnitude");
    refused("int-dot --acc-width 9", "16 bits");
    refused("exp --stimulus relu", "--stimulus");
}

} // namespace flmagen::test
