// exp and log of floats, and functions from formulas: their errors against the C library's long
// doubles, and their netlists against their models.
#include "against_model.hpp"
#include "flma/float_exp.hpp"
#include "flma/float_log.hpp"
#include "gen/fitting/expression.hpp"

namespace flmagen::test {
namespace {

long double real_of(const PortSpec& port, const Integer& word) {
    return port.format->value(word).to_double();
}

/// The worst error of a float unit on its awkward inputs, where the true result is well in range.
double worst_awkward_ulp(const Unit& unit, long double (*function)(long double), Random& random) {
    const WordFormat& format = *unit.results[0].format;
    const double largest = format.largest().to_double();
    double worst = 0;
    for (int i = 0; i < 600; ++i) {
        const Values x = unit.corner(random);
        const long double truth = function(real_of(unit.operands[0], x[0]));
        if (!(std::abs(truth) < largest / 2 && std::abs(truth) > 8 / largest)) continue;
        const long double error = std::abs(real_of(unit.results[0], unit.evaluate(x)[0]) - truth);
        worst = std::max<double>(
            worst, std::isnan(error)
                       ? HUGE_VAL
                       : std::ldexp(error, format.fraction_bits() - std::ilogb(truth)));
    }
    return worst;
}

double result_for(const Unit& unit, double x) {
    const Integer word = unit.operands[0].format->nearest(Real(x, 53)).value_or(0);
    return unit.results[0].format->value(unit.evaluate({word})[0]).to_double();
}

double worst_formula_ulp(const Unit& unit,
                         const std::function<long double(long double)>& function) {
    const Rows inputs = unit.valid_inputs(0, unit.inputs_end());
    const Rows results = unit.model(inputs, 1);
    long double worst = 0;
    for (std::size_t x = 0; x < inputs.size(); ++x)
        worst = std::max(worst, std::abs(real_of(unit.results[0], results[x][0]) -
                                         function(real_of(unit.operands[0], x))));
    return static_cast<double>(std::ldexp(worst, unit.results[0].format->fraction_bits()));
}

double formula_at(const std::string& text, double x) {
    return Expression(text)(Real(x, 53)).to_double();
}

} // namespace

TEST_CASE("exp and log of a float keep their stated error, at every fraction's width") {
    Random random(1);
    for (int F = 2; F <= 52; F += F < 28 ? 1 : 6) {
        const std::string format =
            fmt::format(" E={} F={}", F == 52 ? 11 : random.between(3, 11), F);
        for (const auto& [name, function] :
             std::vector<std::pair<std::string, long double (*)(long double)>>{
                 {"float-exp", expl},
                 {"float-exp base=2", exp2l},
                 {"float-log", logl},
                 {"float-log base=2", log2l}}) {
            const std::string description = name + format;
            const Unit unit = unit_of(description);
            const double stated = unit.reference.proved_ulp.value_or(2);
            CHECK_MESSAGE(stated < 1, description);
            // A long double has 11 bits more than the widest of these.
            CHECK_MESSAGE(worst_awkward_ulp(unit, function, random) <= stated + 1e-3, description);
        }
    }
    CHECK(worst_awkward_ulp(unit_of("float-log base=2"), logl, random) > 1);
}

TEST_CASE("their special cases are IEEE 754's, and whole powers of 2 are exact") {
    for (const auto& [format, bias] : {std::pair("E=3 F=2", 3),
                                       {"format=bfloat16", 127},
                                       {"format=float16", 15},
                                       {"format=float32", 127},
                                       {"format=float64", 1023}}) {
        for (const std::string base : {"e", "2"}) {
            const std::string flags = fmt::format("base={} {}", base, format);
            INFO(flags);
            const Unit power = unit_of("float-exp " + flags);
            const Unit logarithm = unit_of("float-log " + flags);
            for (const double zero : {0.0, -0.0}) {
                CHECK(result_for(power, zero) == 1);
                CHECK(result_for(logarithm, zero) == -HUGE_VAL);
            }
            for (const double huge : {HUGE_VAL, bias + 1.0}) {
                CHECK(result_for(power, huge) == HUGE_VAL);
                CHECK(power.evaluate(
                          {power.operands[0].format->word_of({std::max(-huge, -1e308)})})[0] == 0);
            }
            CHECK(result_for(logarithm, HUGE_VAL) == HUGE_VAL);
            CHECK(logarithm.evaluate({logarithm.operands[0].format->word_of({1})})[0] == 0);
            CHECK(std::isnan(result_for(power, std::nan(""))));
            for (const double x : {-1.0, -HUGE_VAL, std::nan("")})
                CHECK(std::isnan(result_for(logarithm, x)));
            for (int n = 1 - bias; base == "2" && n <= bias; ++n)
                if (result_for(power, n) != std::ldexp(1, n) ||
                    result_for(logarithm, std::ldexp(1, n)) != n)
                    FAIL(n);
        }
    }
}

TEST_CASE("their netlists equal their models") {
    Random random(2);
    for (const std::string unit :
         {"float-exp", "float-exp base=2", "float-log", "float-log base=2"}) {
        for (const int F : {2, 5, 8, 9, 11, 13, 16, 24, 25})
            check_against_model(fmt::format("{} E={} F={}", unit, random.between(3, 11), F),
                                random);
        for (const char* format :
             {" format=bfloat16", " format=float32", " format=float64", " E=3 F=40"})
            check_against_model(unit + format, random);
    }
}

TEST_CASE("the library offers those models, and refuses what is wider than float64") {
    const flma::FloatExp<std::int64_t> power(*flma::derive_float_exp({8, 23}));
    const flma::FloatLog<std::int64_t> logarithm(*flma::derive_float_log({8, 23, flma::Base::two}));
    CHECK(std::bit_cast<float>(static_cast<std::uint32_t>(power(0x3f800000))) ==
          near(std::exp(1.0), 1e-7));
    CHECK(logarithm(0x41000000) == 0x40400000);
    CHECK_REFUSES(flma::derive_float_exp({12, 10}), "--E");
    CHECK_REFUSES(flma::derive_float_log({8, 53}), "--F");
    CHECK_REFUSES(unit_of("float-exp subnormals"), "--subnormals");
    CHECK_REFUSES(unit_of("float-log format=e4m3"), "FP8");
}

TEST_CASE("a formula has the usual precedence") {
    CHECK(formula_at("-x^2", 3) == -9);
    CHECK(formula_at("2^x^2", 3) == 512);
    CHECK(formula_at("2**-x * 8", 3) == 1);
    CHECK(formula_at("x - 1 - 1 + 8 / 2 / x", 4) == 3);
    CHECK(formula_at(" max(abs(x), 1.5e1) + min(.5, x)", -2) == 13);
    CHECK(formula_at("cos(pi) + ln(e) + 2*e*0", 0) == 0);
    CHECK(formula_at("1/(1+exp(-x))", -1e7) == 0);
    CHECK(std::isnan(formula_at("max(sqrt(x), 0)", -1)));
}

TEST_CASE("a faulty formula is refused with its place, or with the input that shows it") {
    const auto made = [](const std::string& text, const std::string& operand = "s2.4",
                         const std::string& result = "s6.4") {
        return error_of([&] {
            make_unit("function", {{"f", text}, {"operand", operand}, {"result", result}});
        });
    };
    CHECK_SAYS(made("1 + sigmoid(x)"), "at character 5, 'sigmoid' is not a known name");
    CHECK_SAYS(made("2x"), "at character 2");
    CHECK_SAYS(made("sin(x"), "at character 6, the text ends where it needs ')'");
    CHECK_SAYS(made("min(x)"), "two arguments");
    CHECK_SAYS(made("1.2.3"), "is not a number");
    CHECK_SAYS(made("x */ endmodule"), "at character 4");
    CHECK_SAYS(made("x\n+1"), "at character 2");
    CHECK_SAYS(made(std::string(60, '(') + "x" + std::string(60, ')')), "50 deep");
    CHECK_SAYS(made(std::string(1001, '1')), "limit of 1000");
    CHECK_SAYS(made("1/(x-0.5)"), "at x = 0.5, '/' at character 2 gives infinity");
    CHECK_SAYS(made("sqrt(x)"), "at x = -2, 'sqrt' at character 1 gives no number");
    CHECK_SAYS(made("cos(x)", "u0.8", "u0.8"), "at x = 0, its value is 1, outside the range");
    CHECK_SAYS(made("1e60 + x - 1e60"), "cancels");
    CHECK_SAYS(made("x", "u1.24"), "at most 24");
    CHECK_SAYS(made("x", "float16"), "fixed point");
    CHECK_SAYS(made("sin(1e9*x*x)", "u0.17", "s2.14"), "no table of a usable size");
    CHECK_REFUSES(unit_of("function"), "--f");
    CHECK_REFUSES(unit_of("function f=x max-ulp=0.5"), "above 0.5");
}

TEST_CASE("random text is read or refused, and never crashes the parser") {
    Random random(3);
    const std::vector<std::string> pieces =
        split("x x x 1 2.5 1e e9 . pi ( ) ( ) + - * / ^ ** , sin( min( exp( \t \xff", " ");
    int read = 0;
    for (int trial = 0; trial < 20000; ++trial) {
        std::string text;
        for (int i = random.between(1, 7); i > 0; --i)
            text += pieces[random.between(0, static_cast<int>(pieces.size()) - 1)];
        const std::string error = error_of([&] { formula_at(text, 0.3); });
        if (error.empty())
            ++read;
        else if (!contains(error, "at character"))
            FAIL(text, ": ", error);
    }
    CHECK(read > 500);
}

TEST_CASE("a function is below its error on every input, in each form, and its netlist equals its "
          "model") {
    using Wide = long double;
    const std::vector<std::tuple<std::string, std::string, std::function<Wide(Wide)>>> formulas = {
        {"f=1/(1+exp(-x))", "s4.{} result=u1.{}", [](Wide x) { return 1 / (1 + std::exp(-x)); }},
        {"f=1/sqrt(1+x)", "u0.{} result=u1.{}", [](Wide x) { return 1 / std::sqrt(1 + x); }},
        {"f=sin(3*x)", "s2.{} result=s2.{}", [](Wide x) { return std::sin(3 * x); }},
        {"f=sqrt(x)", "u2.{} result=u2.{}", [](Wide x) { return std::sqrt(x); }},
        {"f=max(x,-x/8)-3", "s3.{} result=s3.{}", [](Wide x) { return std::max(x, -x / 8) - 3; }},
        {"f=0.25", "u1.{} result=u0.{}", [](Wide) { return 0.25L; }}};
    Random random(4);
    for (int trial = 0; trial < 48; ++trial) {
        const auto& [formula, formats, function] = formulas[trial % formulas.size()];
        const double max_ulp = std::array{1.0, 1.0, 0.7, 3.0}[random.between(0, 3)];
        const int degree = trial / 6 % 4;
        const std::string description = fmt::format(
            "function {} operand={} max-ulp={}{}", formula,
            fmt::format(fmt::runtime(formats), random.between(2, 9), random.between(2, 14)),
            max_ulp, degree < 3 ? fmt::format(" degree={}", degree) : "");
        INFO(description);
        const Unit unit = unit_of(description);
        CHECK(worst_formula_ulp(unit, function) < max_ulp);
        if (degree < 3) CHECK(unit.arguments().at("degree") == std::to_string(degree));
        const Rows inputs = unit.valid_inputs(0, unit.inputs_end());
        CHECK(std::ranges::equal(make_unit("function", unit.arguments()).model(inputs, 1).words(),
                                 unit.model(inputs, 1).words()));
        check_against_model(description, random, true);
    }
    // Segments of equal length cannot serve a root next to 0.
    const std::string root = "function f=sqrt(x) operand=u0.16 result=u0.16";
    CHECK(worst_formula_ulp(unit_of(root), sqrtl) < 1);
    check_against_model(root, random, true);
    CHECK(worst_formula_ulp(unit_of("function f=sin(x) max-ulp=8"), sinl) > 1);
    CHECK(unit_of("function f=sin(x) address=7").arguments().at("address") == "7");
}

} // namespace flmagen::test
