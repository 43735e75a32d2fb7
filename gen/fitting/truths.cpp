#include "gen/fitting/truths.hpp"

#include "base/error.hpp"
#include "base/parallel.hpp"
#include "base/text.hpp"

#include <cmath>

namespace flmagen {
namespace {

constexpr std::int64_t inputs_in_a_task = 4096;
/// One input in this many is evaluated again at a higher precision, to detect catastrophic
/// cancellation in the formula.
constexpr std::int64_t checked_one_in = 257;
constexpr double most_doubt_ulp = 1e-6;

} // namespace

double Truths::operand_at(std::int64_t place) const {
    return std::ldexp(static_cast<double>(place - least_word()), -operand.fraction_bits);
}

Truths truths_of(const Expression& formula, FixedLayout operand, FixedLayout result, double reach) {
    Truths truths{operand, result, std::vector<double>(std::size_t{1} << operand.bits)};
    const auto value_at = [&](std::int64_t place) {
        const double x = truths.operand_at(place);
        const auto refuse = [&](const std::string& why) {
            throw InputError("--f {}: at x = {}, {}", quote(formula.text()), x, why);
        };
        const Real value = formula(Real(x, Expression::least_bits));
        if (value.is_nan() || value.is_infinite())
            refuse(formula.fault_at(Real(x, Expression::least_bits)));
        const auto in_ulps = [&](const Real& number) {
            return ldexp(number, result.fraction_bits).to_double();
        };
        const double steps = in_ulps(value);
        if (steps <= static_cast<double>(truths.lowest()) - reach ||
            steps >= static_cast<double>(truths.highest()) + reach)
            refuse(fmt::format("its value is {}, outside the range of --result, which is {} to {}",
                               value.to_string(decimal_digits(result.bits)),
                               std::ldexp(truths.lowest(), -result.fraction_bits),
                               std::ldexp(truths.highest(), -result.fraction_bits)));
        if (place % checked_one_in == 1 &&
            !(std::abs(in_ulps(formula(Real(x, Expression::number_bits)) - value)) <
              most_doubt_ulp))
            refuse(fmt::format(
                "it cancels so much that {} bits do not give its value; write it another way",
                Expression::least_bits));
        return steps;
    };
    const std::int64_t inputs = std::ssize(truths.steps);
    // Most errors lie at the ends of the range or at 0, so those inputs are checked first, to fail
    // early.
    for (const std::int64_t place : {std::int64_t{0}, truths.least_word(), inputs - 1})
        value_at(place);
    parallel_for(flma::divided_up(inputs, inputs_in_a_task), available_cores(),
                 [&](std::size_t task, int) {
                     const std::int64_t first = static_cast<std::int64_t>(task) * inputs_in_a_task;
                     for (std::int64_t place = first;
                          place < std::min(inputs, first + inputs_in_a_task); ++place)
                         truths.steps[place] = value_at(place);
                 });
    return truths;
}

} // namespace flmagen
