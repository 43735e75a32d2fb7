// The block accumulator and the truncated product against exact sums, and the number types against
// the units.
#include "flma/flma.hpp"
#include "gen/units/operands.hpp"
#include "support.hpp"

#include <cmath>
#include <numbers>

namespace flmagen::test {
namespace {

using flma::Real;

Values words_of(const Unit& unit, const std::vector<double>& reals) {
    Values words;
    for (const double real : reals)
        words.push_back(unit.operands[0].format->nearest(Real(real, 53)).value_or(0));
    return words;
}

double sum_of(const Unit& unit, const std::vector<double>& reals) {
    return unit.results[0].format->value(unit.evaluate(words_of(unit, reals))[0]).to_double();
}

constexpr std::array block_units = {
    "float-dot accumulator=block", "float-dot accumulator=block product=truncated",
    "flma-dot accumulator=block", "flma-dot accumulator=block method=table",
    "flma-dot accumulator=block base=2"};

template <class Number, flma::Summation summation>
void check_type(const std::string& flags) {
    INFO(flags);
    const Unit dot = unit_of("flma-dot " + flags +
                             (summation == flma::Summation::block ? " accumulator=block" : ""));
    const Unit adder = unit_of("flma-add " + flags);
    Random random(1);
    for (int trial = 0; trial < 200; ++trial) {
        Values words = dot.typical_operation(random, 4).words;
        for (const Integer& word : trial % 2 == 0 ? dot.corner(random) : dot.typical(random))
            words.push_back(word);
        std::array<std::vector<Number>, 2> sides;
        for (std::size_t i = 0; i < words.size(); ++i)
            sides[i % 2].push_back(
                Number::from_bits(flma::convert<typename Number::Bits>(words[i])));
        CHECK(flma::dot<summation>(sides[0], sides[1]).bits() == dot.evaluate(words)[0]);
        CHECK((sides[0].back() + sides[1].back()).bits() ==
              adder.evaluate({words[8], words[9], 0})[0]);
    }
}

} // namespace

TEST_CASE("a truncated product is within its bound, and one column fewer would not be") {
    for (int fraction = 2; fraction <= 8; ++fraction)
        for (const int alpha : {0, 1, 3}) {
            const flma::Layout layout{3, fraction};
            const flma::ProductShape shape = flma::truncated_shape(layout, alpha);
            const auto errors = [&](const flma::ProductShape& tried) {
                std::pair<double, double> range;
                const int one = 1 << fraction;
                for (int a = one; a < 2 * one; ++a)
                    for (int b = one; b < 2 * one; ++b) {
                        const double error = std::ldexp(
                            std::ldexp(flma::float_term(layout, tried, a, b).significand.get_d(),
                                       -tried.fraction_bits) -
                                std::ldexp(a * b, -2 * fraction),
                            fraction + alpha);
                        range = {std::min(range.first, error), std::max(range.second, error)};
                    }
                return range;
            };
            CHECK(errors(shape).first > -1);
            CHECK(errors(shape).second < 1);
            if (fraction < 7 || alpha > 1) continue;
            const auto [least, most] = errors({shape.cut - 1, shape.cut - 1});
            CHECK(std::max(-least, most) >= 1);
        }
}

TEST_CASE("a block sum is within its bound of the exact sum, as exponents rise and fall") {
    Random random(2);
    for (const std::string description : block_units) {
        const Unit unit = unit_of(description + " E=8 F=9");
        double closest = 0;
        for (int trial = 0; trial < 300; ++trial) {
            const int slope = random.between(-3, 3);
            const int terms = random.between(1, 16);
            std::vector<double> reals(2 * terms);
            for (int i = 0; i < 2 * terms; ++i)
                reals[i] = std::ldexp(random.normal(), slope * i / 2);
            double exact = 0;
            double magnitudes = 0;
            double largest = 0;
            const Values words = words_of(unit, reals);
            for (std::size_t i = 0; i < words.size(); i += 2) {
                const double product = (unit.operands[0].format->value(words[i]) *
                                        unit.operands[0].format->value(words[i + 1]))
                                           .to_double();
                exact += product;
                magnitudes += std::abs(product);
                largest = std::max(largest, std::abs(product));
            }
            // docs/numbers.md: the products, the terms' rounding and the realignments, the result.
            const double bound = std::ldexp(
                magnitudes / 2 + (terms / 2.0 + 2) * largest + 1.5 * std::abs(exact), -9);
            closest = std::max(closest, std::abs(sum_of(unit, reals) - exact) / bound);
        }
        CHECK_MESSAGE(closest < 1, description);
        CHECK_MESSAGE(closest > 0.1, description);
    }
}

TEST_CASE("block sums of zeros, infinities and NaN, and sums that cancel or overflow") {
    constexpr double infinity = std::numeric_limits<double>::infinity();
    for (const std::string description : block_units) {
        INFO(description);
        const Unit unit = unit_of(description + " E=5 F=10 headroom=3");
        CHECK(sum_of(unit, {0, 1000, 2, 4, 1000, 0}) == 8);
        CHECK(sum_of(unit, {3, 5, -3, 5}) == 0);
        CHECK_FALSE(std::signbit(sum_of(unit, {-0.0, 1})));
        CHECK(sum_of(unit, {1, 1, -infinity, 2, 5, 5}) == -infinity);
        CHECK(std::isnan(sum_of(unit, {infinity, 1, -infinity, 1})));
        CHECK(std::isnan(sum_of(unit, {infinity, 0, 1, 1})));
        CHECK(std::isnan(sum_of(unit, {1, std::nan(""), 1, 1})));
        CHECK(sum_of(unit, {1024, 1024}) == infinity);
        CHECK(sum_of(unit, std::vector<double>(2 * 8UL, 1.999)) == near(32, 0.01));
        const Values too_long = words_of(unit, std::vector<double>(2 * 9UL, 1.999));
        CHECK(unit.evaluate(too_long)[1] == 1);
        CHECK(unit.results[0].format->value(unit.evaluate(too_long)[0]).is_nan());
    }
}

TEST_CASE("the number types have the bits of the units, by every method and accumulator") {
    using flma::Summation;
    check_type<flma::log16, Summation::floating>("format=log16");
    check_type<flma::log16, Summation::block>("format=log16");
    // A sum that is too wide for the type's machine integers has the same bits.
    flma::log16::BlockAccumulator wide({.headroom = 7, .guard = 200});
    const flma::log16 large = 30000;
    const flma::log16 small = 1e-4;
    wide.add_product(large, large).add_product(small, 1).add_product(large, -large);
    CHECK(wide.value().to_double() == near(1e-4, 0.002));
    check_type<flma::TableNumber<8, 23>, Summation::block>("method=table");
    check_type<flma::TableNumber<8, 15>, Summation::floating>("method=table F=15");
    check_type<flma::TableNumber<4, 3, flma::Base::two>, Summation::block>("base=2 E=4 F=3");
    check_type<flma::TableNumber<5, 2, flma::Base::two>, Summation::floating>("base=2 E=5 F=2");
}

TEST_CASE("a word in base 2 stands for 2 to its fraction") {
    using Number = flma::TableNumber<5, 10, flma::Base::two>;
    CHECK(Number::from_bits(15 << 10 | 512).to_double() == near(std::numbers::sqrt2));
    CHECK(Number(std::exp2(-2.75)).bits() == (12 << 10 | 256));
    CHECK(Number(Real(1.9999, 53)) == 2);
    CHECK((Number(3) + Number(4)).to_double() == near(7, 0.002));
    CHECK(std::numeric_limits<Number>::max().bits() == (30 << 10 | 1023));
}

} // namespace flmagen::test
