#include "flma/eigen.hpp"
#include "flma/elma.hpp"
#include "support.hpp"

#include <Eigen/LU>

#include <climits>
#include <iomanip>
#include <sstream>

namespace flmagen::test {
namespace {

using flma::log32;

constexpr std::int64_t k23 = 5814540;

/// A positive word's place among all of them.
std::int64_t steps_of(std::uint32_t word) { return (word >> 23) * k23 + (word & 0x7fffff); }

/// The share of sums in [1, 2) that are misrounded, and the most steps by which one is.
template <int bits>
std::pair<double, std::int64_t> sum_errors() {
    using Number = flma::Number<8, 23, bits, bits, 23 + bits, 9>;
    Random random(1);
    std::pair<double, std::int64_t> found;
    for (int i = 0; i < 60'000; ++i) {
        const Number x = Number::from_bits(0x3f800000 + random.between(0, k23 - 1));
        const Number y = Number::from_bits(0x3f800000 + random.between(0, k23 - 1));
        const std::int64_t steps = std::abs(steps_of((x + y).bits()) -
                                            steps_of(Number(x.to_double() + y.to_double()).bits()));
        found = {found.first + (steps > 0 ? 100.0 / 60'000 : 0), std::max(found.second, steps)};
    }
    return found;
}

} // namespace

TEST_CASE("the paper's checks hold at log32") {
    using Papers = flma::Number<8, 23, 1, 1, 24, 9>;
    CHECK(Papers::arithmetic().ln2() == k23);
    CHECK(std::abs(k23 - std::ldexp(std::log(2.0), 23)) == near(0.016, 0.03));
    const Papers below = Papers::from_bits(0x3f000000 + k23 - 1);
    CHECK((1 - below).to_double() == std::ldexp(1.0, -23));
    CHECK(steps_of((1 - below).bits()) - steps_of(Papers(1 - below.to_double()).bits()) == 135'111);
    const auto check = [](std::pair<double, std::int64_t> found, double percent, double tolerance,
                          int steps) {
        CHECK(std::abs(found.first - percent) < tolerance);
        CHECK(found.second <= steps);
    };
    check(sum_errors<1>(), 18.3, 0.7, 2);
    check(sum_errors<2>(), 8.9, 0.5, 1);
    check(sum_errors<4>(), 2.2, 0.3, 1);
    check(sum_errors<8>(), 0.16, 0.07, 1);
}

TEST_CASE("q(p(x)) misses x as often as the reference says") {
    const auto misses = [](const auto& arithmetic) {
        int count = 0;
        for (std::int64_t word = 0x3f800000; word < 0x3f800000 + k23; ++word)
            count += arithmetic.to_log(arithmetic.to_linear(word)) != word ? 1 : 0;
        return count;
    };
    CHECK(misses(flma::Number<8, 23, 1, 1, 24, 9>::arithmetic()) == 159'843);
    CHECK(misses(log32::arithmetic()) == 447);
    CHECK(misses(flma::Number<8, 23, 2, 2>::arithmetic()) == 0);
}

TEST_CASE_TEMPLATE("a log number follows real arithmetic to a few steps", Number, log32,
                   flma::log64, flma::Number<5, 10>, flma::Number<15, 100>) {
    Random random(1);
    const auto steps_off = [](const Number& found, const flma::Real& truth) {
        return ldexp(abs(log(found.to_real() / truth)), Number::layout.F).to_double();
    };
    for (int i = 0; i < 200; ++i) {
        const double value = 0.3 + 5 * random.uniform();
        const Number a = value;
        const Number b = 0.3 + 5 * random.uniform();
        const flma::Real x = a.to_real();
        const flma::Real y = b.to_real();
        CHECK(steps_off(a, flma::Real(value, 53)) <=
              0.75); // the last step of an octave may be long
        CHECK(a.to_double() == x.to_double());
        CHECK(a.bits() == Number(flma::Real(value, 53)).bits());
        CHECK(steps_off(a * b, x * y) <= 0.5);
        CHECK(steps_off(a / b, x / y) <= 0.5);
        CHECK(steps_off(sqrt(a), sqrt(x)) <= 0.75);
        CHECK(steps_off(a + b, x + y) < 2.5);
        CHECK(steps_off(cbrt(a), exp(log(x) / flma::Real(3.0, 53))) < 1);
        CHECK(pow(a, 3) == a * a * a);
        CHECK(pow(a, -2) == 1 / (a * a));
        CHECK(root(a, 2) == sqrt(a));
        CHECK((a < b) == (x < y));
        CHECK((-a < -b) == (y < x));
        CHECK(a - a == 0);
    }
}

TEST_CASE("a wide format reads and prints past a double's range and digits") {
    using Wide = flma::Number<15, 100>;
    std::ostringstream out;
    out << std::scientific << std::setprecision(5) << Wide(1e400L) << ' ' << Wide(-1e-400L) << ' '
        << std::fixed << std::setprecision(25) << Wide(1) / 3;
    CHECK(out.str() == "1.00000e+400 -1.00000e-400 0.3333333333333333333333333");
}

TEST_CASE("zero, infinity and NaN behave as a float's do") {
    using Limits = std::numeric_limits<log32>;
    const std::array<float, 7> specials = {0.0F, -0.0F, 1, -1, INFINITY, -INFINITY, NAN};
    const auto check = [](log32 found, float expected) {
        CHECK(found.bits() ==
              (std::isnan(expected) ? 0x7fc00000 : std::bit_cast<std::uint32_t>(expected)));
    };
    for (const float a : specials) {
        check(sqrt(log32(a)), std::sqrt(a));
        for (const float b : specials) {
            check(log32(a) + b, a + b);
            check(log32(a) - b, a - b);
            check(log32(a) * b, a * b);
            check(log32(a) / b, a / b);
            CHECK((log32(a) <=> b) == (a <=> b));
        }
    }
    CHECK(isinf(Limits::max() * 2));
    CHECK(Limits::min() / 2 == 0);
    CHECK(Limits::epsilon().to_double() == std::ldexp(1.0, -23));
    CHECK(Limits::lowest().bits() == 0xff000000 + k23 - 1);
    CHECK(log32(std::nextafter(2.0, 0.0)).bits() == 0x40000000);
    CHECK_REFUSES(log32::from_bits(0x3f800000 + k23), "not a valid log word");
}

TEST_CASE("numbers print, parse and sum as the dot unit does") {
    std::stringstream text;
    text << log32(2.5) << " " << flma::log64(-0.125);
    CHECK(text.str() == "2.5 -0.125");
    log32 back;
    text >> back;
    CHECK(back == log32(2.5));
    const std::vector<log32> a = {1.5, -2.25, 3, 0.001};
    const std::vector<log32> b = {4, 0.5, 1.25, 700};
    Values operands;
    for (std::size_t i = 0; i < a.size(); ++i)
        operands.insert(operands.end(), {a[i].bits(), b[i].bits()});
    CHECK(flma::dot(a, b).to_double() == near(9.325, 1e-6));
    CHECK(unit_of("flma-dot").evaluate(operands)[0] == flma::dot(a, b).bits());
    CHECK(unit_of("flma-dot extended")
              .results[0]
              .format->value(unit_of("flma-dot extended").evaluate(operands)[0])
              .to_double() == near(9.325, 1e-6));
    CHECK_REFUSES(flma::dot(a, std::vector<log32>(3)), "one length");
}

TEST_CASE("ELMA's sum is exact, whatever the order, and a narrow window overflows") {
    const flma::Format format = flma::make_format({.word = {8, 23}});
    const auto sum = [&](flma::Window window, std::initializer_list<log32> terms) {
        const flma::Elma elma(format, window);
        flma::Elma::Sum total;
        for (const log32 term : terms) total = elma.mac(term.bits(), log32(1).bits(), total);
        return log32::from_bits(elma.to_log(total).get_ui());
    };
    const flma::Window whole = flma::whole_range(format);
    CHECK(sum(whole, {3e38, 0x1p-120, 3e38, -3e38, -3e38}) == 0x1p-120);
    CHECK(sum(whole, {0x1p-120, -3e38, 3e38}) == 0x1p-120);
    CHECK(sum({4, -1}, {-8.25, 0.25}) == -8);
    CHECK(isnan(sum({4, -1}, {8, 8, -8})));
}

TEST_CASE("Eigen solves a system of log numbers") {
    Eigen::Matrix<log32, Eigen::Dynamic, Eigen::Dynamic> matrix(2, 2);
    matrix << 4, 1, 2, -3;
    const Eigen::Matrix<log32, 2, 1> x =
        matrix.partialPivLu().solve(Eigen::Matrix<log32, 2, 1>(log32(14), log32(0)));
    CHECK(x(0).to_double() == near(3, 1e-6));
    CHECK(x.norm().to_double() == near(std::sqrt(13), 1e-6));
}

TEST_CASE_TEMPLATE("exp, log, pow and hypot give the nearest word to the C library's result",
                   Number, flma::log16, log32, flma::TableNumber<8, 7, flma::Base::two>) {
    // Within half a step in the log domain, or three quarters of one at the end of an octave in
    // base e, whose last step is longer.
    const double step =
        std::ldexp(Number::layout.base == flma::Base::two ? std::log(2) : 1, -Number::layout.F);
    const auto check = [&](const Number& found, double truth) {
        const double steps = std::abs(std::log(found.to_double() / truth)) / step;
        const bool ends_octave = std::ldexp(std::abs(truth), -std::ilogb(truth)) > 2 - 4 * step;
        CHECK(steps < (ends_octave ? 0.75 : 0.50001));
    };
    Random random(5);
    for (int i = 0; i < 500; ++i) {
        const Number a = std::exp(random.normal() / 2) + 0.01;
        const Number b = random.normal() + 1e-3;
        const double x = a.to_double();
        const double y = b.to_double();
        check(exp(b), std::exp(y));
        if (std::abs(x - 1) > 0.01) check(log(a), std::log(x));
        check(pow(a, b), std::pow(x, y));
        check(pow(a, 0.3), std::pow(x, 0.3));
        check(hypot(a, b), std::hypot(x, y));
        CHECK(copysign(a, b).to_double() == std::copysign(x, y));
        CHECK(ldexp(a, -3).to_double() == x / 8);
    }
    const Number infinity = HUGE_VAL;
    CHECK((exp(Number(0)) == 1 && exp(-infinity) == 0 && exp(Number(1000)) == infinity));
    CHECK((log(Number(1)) == 0 && log(Number(0)) == -infinity && isnan(log(Number(-1)))));
    CHECK(
        (pow(Number(-2), 3.0) == -8 && isnan(pow(Number(-2), 0.5)) && pow(Number(NAN), 0.0) == 1));
    CHECK((hypot(infinity, Number(NAN)) == infinity && hypot(Number(-3), Number(0)) == 3));
    CHECK(hypot(std::numeric_limits<Number>::max() / 2, Number(1)) < infinity);
    CHECK((ldexp(Number(1), INT_MAX) == infinity && signbit(ldexp(Number(-1), INT_MIN))));
    CHECK((ldexp(Number(0), 5) == 0 && isnan(ldexp(Number(NAN), -5))));
}

TEST_CASE("a conversion between formats is exact when it can be, and its ties go to even") {
    using Coarse = flma::TableNumber<5, 4, flma::Base::two>;
    using Fine = flma::TableNumber<8, 6, flma::Base::two>;
    for (std::uint32_t steps = 0; steps < 128; ++steps) {
        const auto even = static_cast<std::uint32_t>(std::nearbyint(steps / 4.0));
        CHECK(Coarse(Fine::from_bits((127 << 6) + steps)).bits() == (15 << 4) + even);
        CHECK(Fine(Coarse::from_bits((15 << 4) + steps)).bits() == (127 << 6) + 4 * steps);
    }
    for (std::uint32_t fraction = 0; fraction < 700; ++fraction) {
        const auto word = flma::log16::from_bits(0xbc00 + fraction);
        CHECK(log32(word).bits() == 0xbf800000 + (fraction << 13));
        CHECK(flma::log16(flma::Number<15, 200>(word)) == word);
        CHECK(flma::log16(log32::from_bits(0x3f801000 + (fraction << 13))).bits() ==
              0x3c00 + fraction + fraction % 2);
        CHECK(Fine(word) == Fine(word.to_double()));
    }
    CHECK((isinf(flma::log16(log32(1e9))) && flma::log16(log32(1e-9)) == 0));
    CHECK((isnan(log32(flma::log16(NAN))) && signbit(log32(flma::log16(-0.0)))));
}

TEST_CASE("NaN prints without a sign") {
    std::ostringstream text;
    text << std::numeric_limits<flma::log32>::quiet_NaN() << " "
         << std::numeric_limits<flma::log64>::quiet_NaN();
    CHECK(text.str() == "nan nan");
}

} // namespace flmagen::test
