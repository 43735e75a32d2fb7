// Any function of a fixed-point number, from its formula.
#include "base/error.hpp"
#include "gen/fitting/fit.hpp"
#include "gen/units/named_formats.hpp"

#include <cmath>

namespace flmagen {
namespace {

/// The operand's width is limited because the fit tries every input, and stores each true value as
/// a double.
constexpr int most_formula_operand_bits = 24;
constexpr int most_formula_result_bits = 32;

FixedLayout limited_format(const std::string& flag, const std::string& text, int most_bits) {
    const FixedLayout layout = parse_fixed_format(flag, text);
    if (layout.bits > most_bits)
        throw InputError("--{} {} has {} bits, and a function's may have at most {}", flag, text,
                         layout.bits, most_bits);
    return layout;
}

struct FormulaParameters {
    std::string text{};
    std::string operand = "u0.12";
    std::string result = "s4.12";
    FitWishes wishes{};

    void bind(FlagBinder& flags) {
        flags.bind(Flag::verbatim("f", "EXPRESSION",
                                  "The function, as a formula in x such as '1/(1+exp(-x))'"),
                   text);
        flags.bind(Flag::text("operand", "FORMAT",
                              "The operand's format, fixed point of up to 24 bits", operand),
                   operand);
        flags.bind(Flag::text("result", "FORMAT",
                              "The result's format, fixed point of up to 32 bits", result),
                   result);
        flags.bind(
            Flag::text("max-ulp", "U", "The error bound in ulp, which holds on every input", 1),
            {0, 1e9, "ulp"}, wishes.max_ulp);
        flags.bind(
            {"degree",
             "Degree of each segment's polynomial: 0 is a plain table, 1 linear and 2 quadratic",
             "the cheapest", 0, 2},
            wishes.degree);
        flags.bind({"address", "Number of the operand's top bits that select a segment",
                    "the cheapest", 0, max_fit_address},
                   wishes.address);
    }

    void check(FixedLayout x) const {
        if (text.empty())
            throw InputError("function needs a formula, as in --f '1/(1+exp(-x))' --operand s4.8 "
                             "--result u0.12");
        if (wishes.max_ulp <= 0.5)
            throw InputError("--max-ulp must be above 0.5, which rounding alone takes");
        if (wishes.address.value_or(0) + wishes.degree.value_or(0) > x.bits)
            throw InputError("--address and --degree add up to more than the operand's {} bits",
                             x.bits);
    }

    [[nodiscard]] Unit make() const {
        const FixedLayout x = limited_format("operand", operand, most_formula_operand_bits);
        const FixedLayout y = limited_format("result", result, most_formula_result_bits);
        check(x);
        const auto formula = std::make_shared<const Expression>(text);
        const auto truths = std::make_shared<const Truths>(
            truths_of(*formula, x, y, std::min(1.0, wishes.max_ulp)));
        const auto pieces = std::make_shared<const Piecewise>(fit(*truths, wishes));

        Unit unit;
        unit.parameters = {{"f", text},
                           {"operand", operand},
                           {"result", result},
                           {"degree", pieces->degree},
                           {"address", pieces->address}};
        if (wishes.max_ulp != 1)
            unit.parameters.emplace_back("max-ulp", fmt::format("{}", wishes.max_ulp));
        unit.function = fmt::format("x in {} -> y = {} in {}", operand, text, result);
        unit.operands = {{"x", fixed_format(x)}};
        unit.results = {{"y", fixed_format(y)}};
        unit.exhaustive_bits = max_exhaustive_bits;
        unit.model = [pieces](const Rows& operands, std::size_t /*terms*/) {
            Rows results(pieces->y_bits, operands.size());
            std::ranges::transform(operands.words(), results.words().begin(), std::cref(*pieces));
            return results;
        };
        unit.logic = [pieces](Builder& b, Choices& choices, const std::vector<Word>& in) {
            return std::vector<Word>{pieces->gates(b, choices, in[0])};
        };
        const auto anywhere = [x](Random& random) { return random_bits(random, x.bits); };
        unit.typical = [anywhere](Random& random) { return Values{anywhere(random)}; };
        unit.corner = [x](Random& random) { return Values{random_runs(random, x.bits)}; };
        unit.reference = {
            .function = [formula](const std::vector<Real>& in) { return (*formula)(in[0]); },
            .quick =
                [truths, x, y](double value) {
                    return std::ldexp(
                        truths->steps[std::llround(std::ldexp(value, x.fraction_bits)) +
                                      truths->least_word()],
                        -y.fraction_bits);
                },
            .domain = Domain{flma::power_of_two(x.bits), operand, anywhere},
            .max_ulp = wishes.max_ulp};
        return unit;
    }
};

} // namespace

std::vector<UnitDescription> formula_units() {
    return {described<FormulaParameters>(
        "function", "Any function of a fixed-point number, from its formula", "x -> y = f(x)")};
}

} // namespace flmagen
