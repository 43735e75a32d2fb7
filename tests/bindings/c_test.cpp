// The C library against the units' own models, and what it does with bad calls.
#include "base/parallel.hpp"
#include "support.hpp"

#include <flmagen.h>

#include <bit>

namespace flmagen::test {
namespace {

using Words = std::vector<std::uint64_t>;
using Opened = std::unique_ptr<flmagen_unit, decltype(&flmagen_close)>;

Opened opened(const std::string& flags) { return {flmagen_open(flags.c_str()), flmagen_close}; }

void check_failure(flmagen_status status, const char* part) {
    CHECK(status == FLMAGEN_BAD_INPUT);
    CHECK_SAYS(flmagen_error(), part);
}

/// Numbers next to the format's words and to the ties between them, and the special ones.
std::vector<double> awkward_doubles(const WordFormat& format, Random& random) {
    std::vector<double> numbers = {0.0, -0.0, HUGE_VAL, -HUGE_VAL, NAN, 5e-324, 1.7e308, 1, -1};
    for (int i = 0; i < 400; ++i) {
        const Integer word = format.corner(random, {});
        const double low = format.value(word).to_double();
        const double high =
            format.value(flma::low_bits<Integer>(word + 1, format.bits())).to_double();
        for (const double at : {low, low / 2 + high / 2, std::copysign(std::sqrt(low * high), low)})
            numbers.insert(numbers.end(), {at, std::nextafter(at, 0), std::nextafter(at, 2 * at)});
        numbers.push_back(random.normal());
    }
    return numbers;
}

} // namespace

TEST_CASE("each format's quick conversions of doubles equal those through MPFR") {
    Random random(1);
    for (const char* description :
         {"flma-mul E=4 F=3", "flma-mul E=3 F=2 base=2", "flma-mul format=log16", "flma-mul",
          "flma-mul E=12 F=9 base=2", "flma-mul format=log64", "float-mul format=e4m3 saturate",
          "float-mul format=e5m2", "float-mul format=float64",
          "float-mul format=float64 subnormals", "float-mul E=15 F=48", "float-mul E=3 F=60",
          "exp bits=10", "log bits=52", "add width=63", "int-dot width=6",
          "int-dot encoding=sign-magnitude acc-width=64", "function f=x operand=s3.4"}) {
        const Unit unit = unit_of(description);
        for (const Format& format : {unit.operands[0].format, unit.results[0].format})
            for (const double number : awkward_doubles(*format, random)) {
                const std::optional<Integer> word = format->nearest(Real(number, 53));
                const std::optional<std::uint64_t> quick = format->nearest_to_double(number);
                REQUIRE_MESSAGE((quick ? std::optional<Integer>(*quick) : std::nullopt) == word,
                                description, " ", fmt::format("{:a}", number));
                if (!quick) continue;
                const auto bits = [](double x) {
                    return std::isnan(x) ? 1 : std::bit_cast<std::uint64_t>(x);
                };
                REQUIRE_MESSAGE(bits(format->double_of(*quick)) ==
                                    bits(format->value(*quick).to_double()),
                                description, " ", *quick);
            }
    }
}

TEST_CASE("a matrix product has the model's bits, in tiles or not, with overflows and NaN") {
    Random random(2);
    std::uint64_t overflows = 0;
    for (int trial = 0; trial < 240; ++trial) {
        const std::array kinds = {"flma-dot base=2 alpha=0",
                                  "flma-dot",
                                  "flma-dot base=2 alpha=3",
                                  "float-dot",
                                  "float-dot subnormals",
                                  "float-dot product=truncated alpha=0",
                                  "float-dot product=truncated subnormals"};
        const int E = random.between(3, 8);
        const std::string description =
            trial % 20 == 0 ? "float-dot format=e4m3 accumulator=block lanes=3"
            : trial % 20 == 1
                ? "float-dot E=11 F=70 accumulator=fixed acc-msb=40 acc-lsb=-90"
                : fmt::format("{} E={} F={} accumulator=block lanes={} headroom={} guard={} {}",
                              kinds[trial % kinds.size()], E, random.between(2, 16 - E),
                              random.one_in(2) ? 1 : random.between(2, 20),
                              random.one_in(2) ? random.between(1, 2) : random.between(3, 30),
                              random.one_in(4) ? random.between(0, 26) : 1,
                              random.one_in(2) ? "result=float32" : "");
        const Unit unit = unit_of(description);
        const std::size_t length = random.between(1, 40);
        const auto vectors = [&](int count) {
            Values words;
            const Integer same = unit.typical(random)[0];
            for (int vector = 0; vector < count; ++vector)
                for (std::size_t k = 0, kind = random.between(0, 3); k < length; ++k)
                    words.push_back(kind == 0                       ? same
                                    : kind == 1 && random.one_in(4) ? unit.corner(random)[0]
                                                                    : unit.typical(random)[0]);
            return words;
        };
        Values left = vectors(random.between(1, 3));
        Values right = vectors(random.one_in(8) ? 70 : random.between(1, 6));
        if (random.one_in(2)) std::swap(left, right);
        const Rows found = unit.matrix_model(rows_of_values({unit.operands[0]}, left),
                                             rows_of_values({unit.operands[1]}, right), length);
        std::size_t element = 0;
        for (std::size_t a = 0; a < left.size(); a += length)
            for (std::size_t b = 0; b < right.size(); b += length) {
                Values terms;
                for (std::size_t k = 0; k < length; ++k)
                    terms.insert(terms.end(), {left[a + k], right[b + k]});
                const Values expected = unit.evaluate(terms);
                REQUIRE_MESSAGE(get_values(found[element++], unit.results) == expected,
                                description);
                overflows += expected[1].get_ui();
            }
        CHECK(element == found.size());
    }
    CHECK(overflows > 20);
}

TEST_CASE("a unit describes its ports, and the arguments that make it again") {
    const Opened unit = opened("--unit function --f '1 - x' --operand=s3.5 --result \"s4.5\"");
    const flmagen_info& info = *flmagen_describe(unit.get());
    CHECK((info.operand_count == 1 && info.result_count == 1 && info.accumulates == 0));
    CHECK(std::string(info.operands[0].format) == "s3.5");
    CHECK((info.operands[0].bits == 8 && info.operands[0].lowest == -4));
    CHECK(flmagen_find_port(unit.get(), "y") == info.results);
    std::size_t count = 0;
    while (info.arguments[count] != nullptr) ++count;
    const Opened again(flmagen_open_arguments(count, info.arguments), flmagen_close);
    std::uint64_t x = 0;
    std::uint64_t y = 0;
    const std::uint64_t* operands = &x;
    std::uint64_t* results = &y;
    CHECK(flmagen_parse(again.get(), "x", "-2.5", &x) == FLMAGEN_OK);
    CHECK(flmagen_evaluate(again.get(), &operands, 1, 1, &results) == FLMAGEN_OK);
    CHECK(std::string(flmagen_print(again.get(), "y", &y)) == "3.5");
}

TEST_CASE("every bad call returns a status and a message") {
    for (const auto& [flags, part] :
         {std::pair("", "name a unit"), std::pair("--unit exq", "did you mean 'exp'"),
          std::pair("--unit exp --I 900", "--I must be"),
          std::pair("--unit exp --bitz 8", "--bits"),
          std::pair("--unit exp --method auto", "chooses by measuring"),
          std::pair("--unit function --f 'x", "quote is not closed")}) {
        CHECK_FALSE(opened(flags));
        CHECK_SAYS(flmagen_error(), part);
    }
    CHECK(flmagen_open(nullptr) == nullptr);
    CHECK(flmagen_describe(nullptr) == nullptr);
    flmagen_close(nullptr);

    const Opened exp = opened("--unit exp --bits 8");
    const Opened dot = opened("--unit flma-dot --E 4 --F 3");
    Words words = {0xff, 0x3f, 0x100};
    double number = 0.7;
    const std::array<const std::uint64_t*, 2> operands = {words.data(), nullptr};
    const std::array<std::uint64_t*, 1> results = {&words[2]};
    const auto evaluate = [&](const Opened& unit, std::size_t operations, std::size_t terms) {
        return flmagen_evaluate(unit.get(), operands.data(), operations, terms, results.data());
    };
    check_failure(flmagen_encode(nullptr, "x", &number, 1, words.data()), "unit is a null pointer");
    check_failure(flmagen_encode(exp.get(), "a", &number, 1, words.data()), "are x, y");
    check_failure(flmagen_encode(exp.get(), "x", nullptr, 1, words.data()), "null pointer");
    check_failure(flmagen_encode(exp.get(), "x", &number, 1, words.data()), "outside the domain");
    check_failure(flmagen_decode(dot.get(), "a", &words[1], 1, &number), "not a valid log word");
    check_failure(flmagen_decode(dot.get(), "a", &words[2], 1, &number), "too wide for its 8 bits");
    check_failure(flmagen_parse(dot.get(), "a", "one", words.data()), "is not a number");
    check_failure(evaluate(exp, 1, 1), "x = 0xff is outside the domain");
    check_failure(evaluate(exp, 1, 2), "not a dot unit");
    check_failure(evaluate(dot, 1, 0), "at least one term");
    check_failure(evaluate(dot, 1, 1), "b is a null pointer");
    check_failure(evaluate(dot, SIZE_MAX, 2), "more than any array holds");
    check_failure(flmagen_matmul(exp.get(), words.data(), words.data(), 1, 1, 1, results.data()),
                  "cannot multiply matrices");
}

TEST_CASE("threads share a unit, and each has its own error") {
    const Opened unit = opened("--unit flma-dot --format log16 --accumulator block --lanes 2");
    Random random(3);
    std::vector<double> numbers(40 * 40);
    for (double& number : numbers) number = random.normal();
    const auto square = [&](const std::string& missing_port) {
        Words a(numbers.size());
        Words y(numbers.size());
        std::vector<double> values(numbers.size());
        const std::array<std::uint64_t*, 2> results = {y.data(), nullptr};
        flmagen_find_port(unit.get(), missing_port.c_str());
        flmagen_encode(unit.get(), "a", numbers.data(), numbers.size(), a.data());
        flmagen_matmul(unit.get(), a.data(), a.data(), 40, 40, 40, results.data());
        flmagen_decode(unit.get(), "y", y.data(), y.size(), values.data());
        return contains(flmagen_error(), missing_port) ? values : std::vector<double>();
    };
    std::vector<std::vector<double>> found(16);
    parallel_for(found.size(), 4,
                 [&](std::size_t i, int) { found[i] = square(fmt::format("p{}_", i)); });
    const std::vector<double> alone = square("none");
    double exact = 0;
    for (std::size_t k = 0; k < 40; ++k) exact += numbers[k] * numbers[40 * k];
    CHECK(alone.at(0) == near(exact, 0.02));
    for (const std::vector<double>& values : found) CHECK(values == alone);
}

} // namespace flmagen::test
