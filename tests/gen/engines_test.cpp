// Seeded properties of dot units over lanes, formats, accumulators and results, and of the floats
// with subnormals.
#include "against_model.hpp"

#include <bit>

namespace flmagen::test {
namespace {

template <class T>
T one_of(Random& random, const std::vector<T>& options) {
    return options[random.between(0, static_cast<int>(options.size()) - 1)];
}

std::string random_format(Random& random) {
    return fmt::format(" E={} F={}", random.between(3, 6), random.between(2, 10));
}

std::string random_integer_engine(Random& random) {
    const int width = random.between(2, 10);
    return fmt::format(
        "int-dot width={} acc-width={}{}", width, 2 * width + random.between(0, 12),
        one_of<std::string>(random, {"", " encoding=sign-magnitude", " product=truncated",
                                     " product=truncated alpha=0"}));
}

std::string random_real_engine(Random& random, bool one_lane) {
    const std::string alpha = fmt::format(" alpha={}", random.between(0, 2));
    std::string unit = random.one_in(2)
                           ? "flma-dot" + random_format(random) + alpha +
                                 one_of<std::string>(random, {"", " base=2", " method=table"})
                           : "float-dot" +
                                 one_of<std::string>(
                                     random, {random_format(random), " format=e4m3", " format=e5m2",
                                              random_format(random) + " subnormals"}) +
                                 (random.one_in(2) ? " product=truncated" + alpha : "");
    if (one_lane && random.one_in(2)) return unit;
    if (random.one_in(2))
        return unit + fmt::format(" accumulator=block headroom={} guard={}", random.between(1, 7),
                                  random.between(0, 3));
    unit += " accumulator=fixed";
    if (random.one_in(2)) return unit;
    return unit +
           fmt::format(" acc-msb={} acc-lsb={}", random.between(2, 9), random.between(-14, -2));
}

std::string random_engine(Random& random) {
    const int lanes = one_of<int>(random, {1, 1, 2, 3, 4, 5, 8, 11});
    return fmt::format(
        "{} lanes={} N={} stimulus={}{}",
        random.one_in(5) ? random_integer_engine(random) : random_real_engine(random, lanes == 1),
        lanes, random.between(1, 40), one_of<std::string>(random, {"normal", "relu", "heavy"}),
        one_of<std::string>(random, {"", "", " result=float32", " result=bfloat16 saturate",
                                     " result=float16 subnormals", " result=e4m3", " result=log16",
                                     " result=s9.7", " result=u20.3"}));
}

/// The bounds of docs/numbers.md, from the parameters that a unit reports.
class StatedBound {
public:
    explicit StatedBound(const Unit& unit) : unit_(unit), flags_(unit.arguments()) {}

    /// A subnormal operand counts as the least normal number.
    [[nodiscard]] double size_of(double operand) const {
        return operand == 0 ? 0 : std::max(std::abs(operand), least_normal());
    }

    /// `sizes` are those of the products.
    [[nodiscard]] double before_rounding(const std::vector<double>& sizes) const {
        const auto terms = static_cast<double>(sizes.size());
        if (unit_.name == "int-dot") {
            const int missing =
                has("alpha") ? std::max(0, number("width") - 1 - number("alpha")) : 0;
            return terms * std::ldexp(missing / 2.0, missing);
        }
        const int F = number("F");
        double of_each = has("alpha") ? std::ldexp(1, -F - number("alpha")) : 0;
        if (has("product") && has("lanes")) of_each *= std::max(1.0, (F - number("alpha")) / 2.0);
        if (unit_.name == "flma-dot" && !has("base")) of_each += std::ldexp(0.6, -F);
        const double total = std::accumulate(sizes.begin(), sizes.end(), 0.0);
        const double products = of_each * total;
        if (has("guard"))
            return products +
                   (terms / 2 + 2) * std::ldexp(std::ranges::max(sizes), -F - number("guard"));
        const bool has_linear_words =
            !has("lanes") && (unit_.name == "flma-dot" || !has("acc-lsb"));
        const double underflows = has_linear_words ? terms * least_normal() : 0;
        if (has("acc-lsb")) return products + underflows + terms * std::ldexp(1, number("acc-lsb"));
        return products + underflows + terms * std::ldexp(total + products, -F - 1);
    }

private:
    [[nodiscard]] bool has(const char* flag) const { return flags_.contains(flag); }
    [[nodiscard]] int number(const char* flag) const { return std::stoi(flags_.at(flag)); }
    [[nodiscard]] double least_normal() const {
        return has("E") ? std::ldexp(1, 2 - (1 << (number("E") - 1))) : 0;
    }

    const Unit& unit_;
    Arguments flags_;
};

/// Whether the result is the word of a number within `bound` of the exact sum. A log word may be
/// two steps further, for q().
bool is_within(const Unit& unit, const Integer& word, double sum, double bound) {
    const WordFormat& format = *unit.results[0].format;
    const Arguments flags = unit.arguments();
    const bool is_log =
        flags.contains("result") ? flags.at("result").starts_with("log") : unit.name == "flma-dot";
    if (is_log) bound += (std::abs(sum) + bound) * std::ldexp(2, -format.fraction_bits());
    const auto rounded = [&](double number) {
        const double largest = format.largest().to_double();
        const double held = std::clamp(number, format.lowest().to_double(), largest);
        return format.value(format.nearest(Real::exactly(held)).value_or(0)).to_double();
    };
    const double found = format.value(word).to_double();
    return rounded(sum - bound) <= found && found <= rounded(sum + bound);
}

struct Verdicts {
    int judged = 0;
    int beyond_a_quarter = 0; ///< Of the bound, which shows that the check can fail.
};

void check_bound(const std::string& description, Random& random, Verdicts& verdicts) {
    INFO(description);
    const Unit unit = unit_of(description);
    const StatedBound stated(unit);
    for (int vector = 0; vector < 40; ++vector) {
        const Values words = unit.typical_operation(random, random.between(1, 40)).words;
        double sum = 0;
        std::vector<double> sizes;
        for (std::size_t i = 0; i < words.size(); i += 2) {
            const double a = unit.operands[0].format->value(words[i]).to_double();
            const double b = unit.operands[1].format->value(words[i + 1]).to_double();
            sum += a * b;
            sizes.push_back(stated.size_of(a) * stated.size_of(b));
        }
        const Values results = unit.evaluate(words);
        if ((results.size() > 1 && results[1] != 0) ||
            !std::isfinite(sum + unit.results[0].format->value(results[0]).to_double()))
            continue;
        // The sums here are in double precision.
        const double bound = stated.before_rounding(sizes) + 1e-13 * std::ranges::max(sizes);
        ++verdicts.judged;
        verdicts.beyond_a_quarter += is_within(unit, results[0], sum, bound / 4) ? 0 : 1;
        if (!is_within(unit, results[0], sum, bound))
            FAIL("a sum of ", sum, " with a bound of ", bound, " gave ",
                 unit.results[0].format->decimal(results[0]));
    }
}

template <class Float, class Bits>
void check_against_machine(const std::string& format) {
    const Unit add = unit_of("float-add subnormals format=" + format);
    const Unit multiply = unit_of("float-mul subnormals format=" + format);
    const Unit fused = unit_of("float-fma subnormals format=" + format);
    const auto number = [](const Integer& word) {
        return std::bit_cast<Float>(static_cast<Bits>(word.get_ui()));
    };
    const auto same = [&](const Values& results, Float expected) {
        return std::isnan(expected) ? std::isnan(number(results[0]))
                                    : results[0].get_ui() == std::bit_cast<Bits>(expected);
    };
    Random random(3);
    int subnormal_results = 0;
    for (int trial = 0; trial < 30000; ++trial) {
        const Values in = fused.corner(random);
        const Float a = number(in[0]);
        const Float b = number(in[1]);
        const Float c = number(in[2]);
        subnormal_results += std::fpclassify(a * b) == FP_SUBNORMAL ? 1 : 0;
        if (!same(add.evaluate({in[0], in[1], 0}), a + b) ||
            !same(add.evaluate({in[0], in[1], 1}), a - b) ||
            !same(multiply.evaluate({in[0], in[1]}), a * b) ||
            !same(fused.evaluate(in), std::fma(a, b, c)))
            FAIL(format, ": ", a, " ", b, " ", c);
    }
    CHECK(subnormal_results > 100);
}

} // namespace

TEST_CASE("an engine's netlist equals its model") {
    Random random(1);
    for (int trial = 0; trial < 150; ++trial) check_against_model(random_engine(random), random);
    for (const char* unit :
         {"flma-dot E=4 F=3 base=2 accumulator=block lanes=64", "int-dot width=3 lanes=64 N=9",
          "float-dot format=e4m3 saturate accumulator=fixed lanes=33",
          "float-dot format=float64 accumulator=block lanes=2", "int-dot width=32 lanes=2",
          "flma-dot method=table accumulator=block lanes=2 result=log16",
          "flma-dot E=3 F=3 base=2 accumulator=fixed lanes=4 scaled result=float32"})
        check_against_model(unit, random);
}

TEST_CASE("an engine's model is within its stated bound of the exact sum") {
    Random random(2);
    Verdicts verdicts;
    constexpr int engines = 500;
    for (int trial = 0; trial < engines; ++trial)
        check_bound(random_engine(random), random, verdicts);
    CHECK(verdicts.judged > engines * 20);
    CHECK(verdicts.beyond_a_quarter > 100);
}

TEST_CASE("with subnormals, the models are the processor's floats") {
    check_against_machine<float, std::uint32_t>("float32");
    check_against_machine<double, std::uint64_t>("float64");
}

TEST_CASE("floats with subnormals, FP8 and the converters equal their models") {
    Random random(4);
    for (const std::string format :
         {" format=e4m3", " format=e4m3 saturate", " format=e5m2", " format=e5m2 saturate",
          " E=3 F=3 subnormals", " E=3 F=3 saturate", " E=3 F=9 subnormals",
          " format=float32 subnormals", " format=float64 subnormals"})
        for (const char* unit : {"float-add", "float-mul", "float-fma", "float-dot"})
            check_against_model(unit + format, random);
    for (const std::string word : {" E=4 F=3", " E=5 F=7 base=2", " E=8 F=9 method=table"})
        for (const std::string other : {"float16", "float16 subnormals", "e4m3", "e5m2 saturate",
                                        "float32", "s4.6", "u0.9"}) {
            check_against_model(fmt::format("to-linear{} result={}", word, other), random, true);
            if (!contains(other, "saturate"))
                check_against_model(fmt::format("to-log{} operand={}", word, other), random);
        }
}

} // namespace flmagen::test
