// `flmagen accuracy` on given operands, and the rms error of dot units.
#include "flows/unit/accuracy.hpp"
#include "support.hpp"

#include <numbers>

namespace flmagen::test {

TEST_CASE("the rms error of two vectors is the one worked out on paper") {
    const Unit unit = unit_of("float-dot E=5 F=2");
    Console console(true);
    // 3 * 3 = 9 rounds to 8, which is 4/9 of a quarter of the norm. 1 - 1 is exact.
    const auto accuracy = measure_accuracy(
        unit,
        read_operations(unit, text_stream("v.csv", "a,b,last\n3,3,1\n1,1,0\n-1,1,1"), console),
        "v.csv", 1);
    CHECK(accuracy.value_or(AccuracyReport()).rms_error.value_or(0) ==
          near(4.0 / 9 / std::numbers::sqrt2));
}

TEST_CASE("the rms error hardly depends on the seed") {
    const Unit unit = unit_of("flma-dot F=7 base=2 accumulator=block N=32");
    const auto rms_for = [&](std::uint64_t seed) {
        return measure_accuracy(unit, AccuracyOptions{50'000, seed, 2})
            .value_or(AccuracyReport())
            .rms_error.value_or(0);
    };
    CHECK(rms_for(1) > 0.3);
    CHECK(rms_for(1) == near(rms_for(2), 0.06));
}

} // namespace flmagen::test
