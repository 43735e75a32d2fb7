#include "flma/conversion.hpp"
#include "support.hpp"

#include <cmath>

namespace flmagen::test {
namespace {

/// The machine's arithmetic keeps subnormals, so they are flushed on the way in and out. A result
/// that it rounds up to the least normal number is left out, since the rules differ there.
template <class Float, class Bits>
void compare_with_machine(const std::string& format, int vectors) {
    const auto flushed = [](Float value) {
        return std::fpclassify(value) == FP_SUBNORMAL ? std::copysign(Float{0}, value) : value;
    };
    for (const std::string operation : {"add", "mul", "fma"}) {
        const Unit unit = unit_of("float-" + operation + " format=" + format);
        Random random(1);
        int mismatches = 0;
        int compared = 0;
        for (int i = 0; i < vectors; ++i) {
            const Values in = unit.corner(random);
            const auto operand = [&](std::size_t k) {
                return flushed(std::bit_cast<Float>(static_cast<Bits>(in[k].get_ui())));
            };
            Float expected = operation == "mul"   ? operand(0) * operand(1)
                             : operation == "fma" ? std::fma(operand(0), operand(1), operand(2))
                             : in[2] != 0         ? operand(0) - operand(1)
                                                  : operand(0) + operand(1);
            expected = std::isnan(expected) ? std::abs(std::numeric_limits<Float>::quiet_NaN())
                                            : flushed(expected);
            const Integer found = unit.evaluate(in)[0];
            if (std::abs(expected) == std::numeric_limits<Float>::min() &&
                unit.results[0].format->value(found).is_zero())
                continue;
            ++compared;
            mismatches += found != std::bit_cast<Bits>(expected) ? 1 : 0;
        }
        INFO(operation);
        CHECK(mismatches == 0);
        CHECK(compared > vectors * 0.99);
    }
}

} // namespace

TEST_CASE("float32 and float64 equal the machine's arithmetic on a million awkward vectors") {
    compare_with_machine<float, std::uint32_t>("float32", 1'000'000);
    compare_with_machine<double, std::uint64_t>("float64", 1'000'000);
}

TEST_CASE("a small float equals MPFR on every pair, and a smaller on every triple") {
    for (const flma::Layout layout : {flma::Layout{4, 4}, flma::Layout{3, 2}}) {
        const flma::Floating<std::int64_t> floating(layout);
        const int words = 1 << layout.bits();
        std::vector<flma::Real> values;
        values.reserve(words);
        for (int word = 0; word < words; ++word)
            values.push_back(flma::float_value(layout, word).with_precision(64));
        int mismatches = 0;
        const auto compare = [&](std::int64_t found, const flma::Real& exact) {
            mismatches += flma::float_word(layout, exact) != found ? 1 : 0;
        };
        for (int a = 0; a < words; ++a)
            for (int b = 0; b < words; ++b) {
                compare(floating.add(a, b), values[a] + values[b]);
                compare(floating.multiply(a, b), values[a] * values[b]);
                for (int c = 0; layout.F == 2 && c < words; ++c)
                    compare(floating.fused(a, b, c), values[a] * values[b] + values[c]);
            }
        CHECK(mismatches == 0);
    }
}

TEST_CASE("decimal text is rounded once") {
    const PortSpec port = PortSpec("a", float_format({8, 23}));
    CHECK(port.parse("0.1") == std::bit_cast<std::uint32_t>(0.1F));
    CHECK(port.parse("16777217") == std::bit_cast<std::uint32_t>(16777216.0F));
    CHECK(port.parse("16777217." + std::string(200, '0') + "1") ==
          std::bit_cast<std::uint32_t>(16777218.0F));
    CHECK(port.parse("-1e-40") == 0x80000000);
    CHECK(port.parse("1e39") == 0x7f800000);
}

} // namespace flmagen::test
