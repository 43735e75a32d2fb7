// `flmagen accuracy` against a reference that shares no code with it. The words come from `flmagen
// eval`, and are decoded and judged here in long double, by the definitions in docs/numbers.md.
#include "support.hpp"

#include <cmath>
#include <set>

namespace flmagen::test {
namespace {

using Wide = long double;
using Reals = std::vector<Wide>;

/// Only words that are finite and not zero are drawn or decoded.
struct Coding {
    enum { fixed, signed_fixed, floating, logarithmic } kind;
    int E; ///< Of a fixed-point word, its bits.
    int F;
    Wide base = 0;   ///< Of a log word.
    Wide offset = 0; ///< A fixed-point word's hidden one.

    [[nodiscard]] int precision() const { return kind == signed_fixed ? E - 1 : F; }
    [[nodiscard]] Wide value(std::uint64_t word) const {
        if (kind == signed_fixed)
            return std::ldexp(static_cast<Wide>(word) - std::ldexp(word >> (E - 1), E), -F);
        if (kind == fixed) return offset + std::ldexp(static_cast<Wide>(word), -F);
        const Wide fraction = std::ldexp(static_cast<Wide>(word % (1ULL << F)), -F);
        const int field = static_cast<int>((word >> F) % (1U << E));
        if (field == 0) return 0;
        return ((word >> (E + F)) != 0 ? -1 : 1) *
               std::ldexp(kind == floating ? 1 + fraction : std::pow(base, fraction),
                          field + 1 - (1 << (E - 1)));
    }
    [[nodiscard]] Wide ulps(Wide found, Wide truth) const {
        if (kind <= signed_fixed) return std::ldexp(std::abs(found - truth), F);
        if (kind == floating) return std::ldexp(std::abs(found - truth), F - std::ilogb(truth));
        const Wide nepers =
            found * truth > 0 ? std::abs(std::log(found / truth)) : std::abs(found / truth - 1);
        return std::ldexp(nepers / std::log(base), F);
    }
    /// Near 1, so that no result leaves the range. A fixed-point one is below `share` of its range.
    [[nodiscard]] std::uint64_t draw(Random& random, double share, bool positive) const {
        const auto below = [&](Wide limit) {
            return random.bits() % static_cast<std::uint64_t>(limit);
        };
        if (kind <= signed_fixed) return below(std::ldexp(share, E));
        const std::uint64_t head =
            (positive ? 0 : random.between(0, 1) << E) | ((1 << (E - 1)) + random.between(-3, 1));
        return head << F |
               below(std::ldexp(kind == floating ? 1 : std::log(2.0L) / std::log(base), F));
    }
};

struct Case {
    std::string flags;
    std::vector<Coding> operands;
    Coding result;
    std::function<Wide(const Reals&)> truth;
    double share = 1;
    bool positive = false;
};

constexpr int vector_length = 16;

std::vector<Case> cases_in_base(Wide base, const std::string& flag) {
    const Coding word{Coding::logarithmic, 6, 9, base};
    const Coding linear{Coding::floating, 6, 10};
    const Coding fraction{Coding::fixed, 12, 12};
    const Coding significand{Coding::fixed, 12, 12, 0, 1};
    const std::string format = " --E 6 --F 9" + flag;
    const auto product = [](const Reals& x) { return x[0] * x[1]; };
    const auto same = [](const Reals& x) { return x[0]; };
    std::vector<Case> cases = {
        {"exp --bits 12" + flag,
         {fraction},
         significand,
         [=](const Reals& x) { return std::pow(base, x[0]); },
         0.69},
        {"log --bits 12" + flag,
         {significand},
         fraction,
         [=](const Reals& x) { return std::log(x[0]) / std::log(base); }},
        {"flma-mul" + format, {word, word}, word, product},
        {"flma-div" + format, {word, word}, word, [](const Reals& x) { return x[0] / x[1]; }},
        {"flma-sqrt" + format,
         {word},
         word,
         [](const Reals& x) { return std::sqrt(x[0]); },
         1,
         true},
        {"flma-pow --n -3" + format,
         {word},
         word,
         [](const Reals& x) { return std::pow(x[0], -3); }},
        {"flma-root" + format, {word}, word, [](const Reals& x) { return std::cbrt(x[0]); }},
        {"flma-add" + format,
         {word, word},
         word,
         [](const Reals& x) { return x[0] + x[1]; },
         1,
         true},
        {"to-linear" + format, {word}, linear, same},
        {"to-log" + format, {linear}, word, same},
        {"flma-mac" + format,
         {word, word, linear},
         linear,
         [](const Reals& x) { return x[0] * x[1] + x[2]; },
         1,
         true}};
    cases.push_back({"flma-dot --accumulator block --lanes 4 --result float32" + format,
                     {word, word},
                     {Coding::floating, 8, 23},
                     product});
    const Coding real{Coding::floating, 6, 9};
    cases.push_back(
        {"float-exp" + format, {real}, real, [=](const Reals& x) { return std::pow(base, x[0]); }});
    cases.push_back({"float-log" + format,
                     {real},
                     real,
                     [=](const Reals& x) { return std::log(x[0]) / std::log(base); },
                     1,
                     true});
    for (const char* accumulator : {"float", "fixed", "block"})
        cases.push_back(
            {"flma-dot --accumulator " + (accumulator + format), {word, word}, word, product});
    return cases;
}

std::vector<Case> all_cases() {
    const Coding word{Coding::floating, 6, 9};
    const Coding integer{Coding::fixed, 10, 0};
    const Coding fraction{Coding::fixed, 12, 12};
    const Coding significand{Coding::fixed, 12, 12, 0, 1};
    const auto product = [](const Reals& x) { return x[0] * x[1]; };
    std::vector<Case> cases = {{"cordic-exp --bits 12",
                                {fraction},
                                significand,
                                [](const Reals& x) { return std::exp(x[0]); },
                                0.69},
                               {"cordic-log --bits 12",
                                {significand},
                                fraction,
                                [](const Reals& x) { return std::log(x[0]); }},
                               {"trunc-mul --width 10 --r 2 --y-width 12",
                                {integer, integer},
                                {Coding::fixed, 12, -8},
                                product},
                               {"div --width 10 --frac 3",
                                {integer, integer},
                                {Coding::fixed, 13, 3},
                                [](const Reals& x) { return x[0] / x[1]; }},
                               {"float-add --E 6 --F 9",
                                {word, word},
                                word,
                                [](const Reals& x) { return x[0] + x[1]; },
                                1,
                                true},
                               {"float-mul --E 6 --F 9", {word, word}, word, product},
                               {"float-fma --E 6 --F 9",
                                {word, word, word},
                                word,
                                [](const Reals& x) { return x[0] * x[1] + x[2]; },
                                1,
                                true},
                               {"float-dot --E 6 --F 9", {word, word}, word, product},
                               {"float-dot --E 6 --F 9 --accumulator block --product truncated",
                                {word, word},
                                word,
                                product}};
    cases.push_back({"function --f cos(x)-x --operand s3.9 --result s4.8",
                     {{Coding::signed_fixed, 12, 9}},
                     {Coding::signed_fixed, 12, 8},
                     [](const Reals& x) { return std::cos(x[0]) - x[0]; }});
    const Coding single{Coding::floating, 8, 23};
    const Coding byte{Coding::signed_fixed, 8, 0};
    cases.push_back(
        {"int-dot --lanes 3 --result bfloat16", {byte, byte}, {Coding::floating, 8, 7}, product});
    cases.push_back({"float-dot --E 6 --F 9 --accumulator block --lanes 5 --result float32",
                     {word, word},
                     single,
                     product});
    cases.push_back({"float-dot --E 6 --F 9 --accumulator fixed --result s12.8",
                     {word, word},
                     {Coding::signed_fixed, 20, 8},
                     product});
    for (const Case& one : cases_in_base(std::exp(1.0L), "")) cases.push_back(one);
    for (const Case& one : cases_in_base(2, " --base 2")) cases.push_back(one);
    return cases;
}

struct Figures {
    Wide max_ulp = 0;
    int inputs = 0;
    int surely_misrounded = 0; ///< Beyond half an ulp by more than a long double's own error.
    int perhaps_misrounded = 0;
    Wide rms_error = 0;
};

/// Writes the operands to v.csv.
Figures figures_of(const Case& one, int terms, const Desk& desk) {
    constexpr int operations = 400;
    constexpr Wide doubt_ulp = 1e-9L;
    Random random(1);
    std::string file;
    Reals truths(operations);
    Reals norms_squared(operations);
    for (int row = 0; row < operations * terms; ++row) {
        Reals values;
        for (const Coding& coding : one.operands) {
            const std::uint64_t word = coding.draw(random, one.share, one.positive);
            file += fmt::format("0x{:05x},", word);
            values.push_back(coding.value(word));
        }
        file.back() = '\n';
        truths[row / terms] += one.truth(values);
        norms_squared[row / terms] += std::pow(one.truth(values), 2);
    }
    desk.write("v.csv", file);
    const std::vector<std::string> lines =
        split(desk.flmagen(fmt::format("eval --vectors v.csv --unit {}", one.flags)).output, "\n");
    REQUIRE(lines.size() == operations);
    Figures figures;
    for (int i = 0; i < operations; ++i) {
        if (!std::isfinite(truths[i])) continue;
        const Wide found = one.result.value(std::stoull(lines[i], nullptr, 16));
        const Wide error = one.result.ulps(found, truths[i]);
        figures.max_ulp = std::max(figures.max_ulp, error);
        ++figures.inputs;
        figures.surely_misrounded += error > 0.5 + doubt_ulp ? 1 : 0;
        figures.perhaps_misrounded += error > 0.5 - doubt_ulp ? 1 : 0;
        if (terms > 1)
            figures.rms_error +=
                std::pow(std::ldexp(found - truths[i], one.operands[0].precision()), 2) /
                norms_squared[i];
    }
    figures.rms_error = std::sqrt(figures.rms_error / operations);
    return figures;
}

} // namespace

TEST_CASE("the accuracy of every unit, in each base, is that of an independent reference") {
    const Desk desk;
    std::set<std::string> covered = {"add", "const-add"}; // they are exact
    for (Case one : all_cases()) {
        INFO(one.flags);
        const std::string unit = split(one.flags, " ")[0];
        covered.insert(unit);
        const int terms = unit.ends_with("-dot") ? vector_length : 1;
        if (terms > 1) one.flags += fmt::format(" --N {}", terms);
        const Figures expected = figures_of(one, terms, desk);
        const Record found =
            desk.report("accuracy --vectors v.csv --unit " + one.flags).under("accuracy");
        CHECK(std::abs(found.number("max_ulp") - expected.max_ulp) <=
              1e-7 * std::max<Wide>(1, expected.max_ulp));
        CHECK(found.number("inputs") == expected.inputs);
        CHECK(found.number("inputs") + found.number("special") == 400);
        CHECK(found.number("misrounded") >= expected.surely_misrounded);
        CHECK(found.number("misrounded") <= expected.perhaps_misrounded);
        if (terms > 1)
            CHECK(found.number("rms_error") == near(static_cast<double>(expected.rms_error)));
    }
    for (const UnitDescription& unit : all_units())
        if (unit.name != "rtl") CHECK_MESSAGE(covered.contains(unit.name), unit.name);
}

TEST_CASE("that reference tells the steps of one base from the other's") {
    const Coding natural{Coding::logarithmic, 6, 9, std::exp(1.0L)};
    const Coding binary{Coding::logarithmic, 6, 9, 2};
    constexpr std::uint64_t word = 31 << 9 | 100;
    CHECK(static_cast<double>(binary.ulps(binary.value(word + 1), binary.value(word))) == near(1));
    CHECK(static_cast<double>(natural.ulps(binary.value(word + 1), binary.value(word))) ==
          near(std::log(2.0)));
}

} // namespace flmagen::test
