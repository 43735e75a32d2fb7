#include "flma/derive.hpp"
#include "flows/unit/accuracy.hpp"
#include "gen/units/operands.hpp"
#include "support.hpp"

#include <numeric>

namespace flmagen::test {
namespace {

AccuracyReport accuracy_of(const std::string& unit, std::uint64_t samples = 4000) {
    return measure_accuracy(unit_of(unit), {samples, 1, 2}).value_or(AccuracyReport());
}

void check_below_one_ulp(const std::string& unit, bool exhaustive) {
    INFO(unit);
    const AccuracyReport found = accuracy_of(unit);
    CHECK(found.max_ulp < 1);
    CHECK(found.max_ulp > 0.4);
    CHECK(found.falling_steps == 0);
    CHECK(found.exhaustive == exhaustive);
}

} // namespace

TEST_CASE("exp gives the same for many inputs at once as for each alone, in any order") {
    Random random(1);
    for (const bool extended : {false, true}) {
        const flma::Exp<std::int64_t> exp(
            {.x_bits = 17, .y_bits = 17, .I = 8, .l = 21, .p = 21, .r = 1, .extended = extended});
        std::vector<std::int64_t> inputs(flma::exp_domain(17, extended).get_ui());
        std::iota(inputs.begin(), inputs.end(), 0);
        for (int swap = 0; swap < 500; ++swap) {
            const std::size_t place = random.bits() % inputs.size();
            std::swap(inputs[place], inputs[random.bits() % inputs.size()]);
        }
        std::vector<std::int64_t> expected(inputs.size());
        std::ranges::transform(inputs, expected.begin(), exp);
        exp.apply(std::span(inputs));
        CHECK(inputs == expected);
    }
}

TEST_CASE("exp and log give the reference figures, over every input") {
    struct Row {
        const char* unit;
        std::uint64_t inputs, misrounded, falls;
        double max_ulp;
        const char* sum;
    };
    for (const Row& row :
         {Row{"exp I=14 p=28", 5814540, 575561, 0, 0.8744, "21592842918885"},
          Row{"exp I=14 p=27 r=0", 5814540, 691457, 0, 0.9287, "21592842817831"},
          Row{"log I=15 p=28 r=3 s=9", 8388608, 1242734, 21, 1.4802, "27183047190974"},
          Row{"log I=15 p=28 r=3 s=11", 8388608, 455844, 0, 0.7953, "27183046104682"}}) {
        const AccuracyReport found = accuracy_of(row.unit);
        CHECK(found.inputs == row.inputs);
        CHECK(found.misrounded == row.misrounded);
        CHECK(found.falling_steps == row.falls);
        CHECK(std::abs(found.max_ulp - row.max_ulp) < 5e-5);
        CHECK(found.output_sum == row.sum);
        CHECK(accuracy_warnings(unit_of(row.unit), found).empty() == (row.falls == 0));
    }
}

TEST_CASE("derived parameters keep every width below 1 ulp and monotonic") {
    for (const char* unit : {"exp", "log", "cordic-exp", "cordic-log"}) {
        for (int bits = 4; bits <= 24; ++bits)
            check_below_one_ulp(fmt::format("{} bits={}", unit, bits), true);
        for (const int bits : {27, 52, 112, 256})
            check_below_one_ulp(fmt::format("{} bits={}", unit, bits), false);
    }
    for (const char* variant : {"xbits=6 ybits=40", "xbits=16 ybits=5", "bits=12 no-euler",
                                "bits=12 l=20", "bits=12 I=11"})
        for (const char* unit : {"exp", "log"})
            check_below_one_ulp(fmt::format("{} {}", unit, variant), true);
    check_below_one_ulp("exp bits=14 extended", true);
    check_below_one_ulp("exp bits=40 extended", false);
    check_below_one_ulp("log bits=40 no-euler", false);
}

TEST_CASE("CORDIC misrounds within 3 points of the paper's shares") {
    for (const auto& [unit, percent] :
         {std::pair("cordic-exp", 9.98), std::pair("cordic-log", 14.4)}) {
        const AccuracyReport found = accuracy_of(unit);
        CHECK(std::abs(100.0 * found.misrounded / found.inputs - percent) < 3);
    }
}

TEST_CASE("the error bound holds for random parameters") {
    Random random(1);
    for (int trial = 0; trial < 200; ++trial) {
        const auto function = trial % 2 == 0 ? flma::Function::exp : flma::Function::log;
        flma::ShiftAdd at{10,
                          10,
                          random.between(4, 10),
                          random.between(12, 18),
                          random.between(12, 18),
                          random.between(0, 3),
                          random.between(2, 10)};
        const std::string unit =
            fmt::format("{} bits=10 I={} l={} p={} r={}", trial % 2 == 0 ? "exp" : "log", at.I,
                        at.l, at.p, at.r);
        const auto [below, above] = flma::error_bound(function, at);
        INFO(unit);
        CHECK(accuracy_of(unit + (trial % 2 == 0 ? "" : fmt::format(" s={}", at.s))).max_ulp <=
              std::max(1.0, 0.5 + 1024 * std::max(below, above)));
    }
}

TEST_CASE("sampling finds the error of a divisor that is too narrow") {
    const AccuracyReport found = accuracy_of("log bits=52 I=29 p=59 r=3 s=9");
    CHECK(found.max_ulp > 20'000);
    // An error of thousands of ulp leaves hardly a uniform input well rounded, but many a boundary.
    CHECK(100 * found.misrounded > 99 * found.inputs);
    CHECK(found.boundary_inputs.value_or(0) > found.inputs / 2);
}

TEST_CASE("the three integer types give the same bits") {
    const flma::ShiftAdd at{23, 24, 14, 30, 28, 2, 11};
    const flma::Exp<Integer> wide_exp(at);
    const flma::Log<Integer> wide_log(at);
    const flma::Exp<std::int64_t> exp(at);
    const flma::Log<flma::Int128> log(at);
    for (std::int64_t x = 0; x < 5814540; x += 4999) {
        CHECK(wide_exp(x) == exp(x));
        CHECK(wide_log(x) == flma::convert<Integer>(log(x)));
    }
}

TEST_CASE("log's model takes a wider integer where truncations enlarge the dividend") {
    const Integer x("7ffffffffffffe", 16);
    CHECK(unit_of("log bits=56 I=56 p=56 l=59 r=0 s=56").evaluate({x})[0] ==
          flma::Log<Integer>({56, 56, 56, 59, 56, 0, 56})(x));
}

TEST_CASE("illegal parameters are refused by name") {
    CHECK_REFUSES(unit_of("exp p=20"), "--p must be from 23");
    CHECK_REFUSES(unit_of("exp I=29 p=28"), "--I");
    CHECK_REFUSES(unit_of("exp I=14 p=28 r=16"), "--r must be from 0 to 15");
    CHECK_REFUSES(unit_of("log p=28 s=29"), "--s");
    CHECK_REFUSES(unit_of("exp bits=257"), "256");
    CHECK_REFUSES(unit_of("exp no-euler r=1"), "no effect");
    CHECK_REFUSES(unit_of("exp s=3"), "not a parameter of exp");
    CHECK_REFUSES(unit_of("flma-add exp-p=20"), "--exp-p");
}

} // namespace flmagen::test
