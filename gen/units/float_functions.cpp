// exp and log of a float, over its whole range.
#include "base/error.hpp"
#include "gen/blocks/float_exp.hpp"
#include "gen/blocks/float_log.hpp"
#include "gen/units/format_parameters.hpp"

namespace flmagen {
namespace {

/// exp's typical operands are normally distributed with this standard deviation, as a softmax's
/// might be. log's typical operands are the exponentials of those.
constexpr double exp_operand_deviation = 4;

template <template <class> class Function, class Tables>
void use_float_model(Unit& unit, const Tables& tables, int working_bits) {
    unit.model = model_of(unit.operands, unit.results, working_bits, [&]<class T>(const T&) {
        return [function = std::make_shared<const Function<T>>(tables)](
                   const std::vector<T>& x) -> T { return (*function)(x[0]); };
    });
    unit.reference.proved_ulp = tables.error_ulp;
}

/// A random word whose unbiased exponent lies from `least` to `most`, clamped to the layout's
/// range.
Integer word_among(Random& random, flma::Layout layout, int least, int most, bool negative) {
    const int field = std::clamp(layout.bias() + random.between(least, most), 0, layout.special());
    return Integer(int{negative} << layout.E | field) << layout.F |
           (random.one_in(2) ? random_runs(random, layout.F) : random_bits(random, layout.F));
}

/// The inputs at which monotonicity is checked: each word just before one whose low fraction bits
/// are all zero, at the exponents where the result varies.
std::vector<Integer> seams_of(flma::Layout layout) {
    // Stepping through the top 10 fraction bits finds a decrease in each float32 unit that has one.
    // With 8 bits it would miss that of 2^x.
    const int step_bits = std::max(0, layout.F - 10);
    const Integer first = Integer(std::max(1, layout.bias() - layout.F - 2)) << layout.F;
    const Integer end = Integer(std::min(layout.special(), layout.bias() + layout.E)) << layout.F;
    std::vector<Integer> words;
    for (Integer word = first; word < end; word += flma::power_of_two(step_bits)) {
        words.emplace_back(word - 1);
        words.emplace_back(word - 1 + flma::power_of_two(layout.E + layout.F));
    }
    return words;
}

void make_exp(Unit& unit, flma::Layout layout) {
    const auto tables = flma::derive_float_exp(layout);
    const bool binary = layout.base == flma::Base::two;
    unit.function = binary ? "x -> y = 2^x" : "x -> y = e^x";
    unit.reference.function = [=](const std::vector<Real>& in) {
        // Clamp x, since MPFR's own result could overflow. Beyond this reach the result is out of
        // the format's range anyway.
        const Real reach(std::ldexp(4, layout.E), in[0].precision());
        const Real x = in[0].is_infinite() ? in[0] : std::clamp(in[0], -reach, reach);
        return binary ? exp2(x) : exp(x);
    };
    use_float_model<flma::FloatExp>(unit, *tables, tables->working_bits());
    unit.logic = [tables](Builder& b, Choices& choices, const std::vector<Word>& in) {
        return std::vector<Word>{float_exp(b, choices, *tables, in[0])};
    };
    unit.corner = [=, format = unit.operands[0].format](Random& random) {
        return Values{random.one_in(4)
                          ? format->corner(random, {})
                          : word_among(random, layout, random.one_in(2) ? -2 : -layout.F - 8,
                                       layout.E, random.one_in(2))};
    };
}

void make_log(Unit& unit, flma::Layout layout) {
    const auto tables = flma::derive_float_log(layout);
    const bool binary = layout.base == flma::Base::two;
    unit.function = binary ? "x -> y = log2 x" : "x -> y = ln x";
    unit.reference.function = [=](const std::vector<Real>& in) {
        return binary ? log2(in[0]) : log(in[0]);
    };
    use_float_model<flma::FloatLog>(unit, *tables, tables->shape.working_bits());
    unit.logic = [tables](Builder& b, Choices& choices, const std::vector<Word>& in) {
        return std::vector<Word>{float_log(b, choices, *tables, in[0])};
    };
    unit.corner = [=, format = unit.operands[0].format](Random& random) {
        if (random.one_in(4)) return Values{format->corner(random, {})};
        if (random.one_in(2)) return Values{word_among(random, layout, -2, 1, false)};
        const Integer steps = random_bits(random, random.between(1, layout.F));
        return Values{(Integer(layout.bias()) << layout.F) +
                      (random.one_in(2) ? steps : Integer(-steps))};
    };
}

struct FloatFunctionParameters {
    flma::Function function;
    LayoutParameters<FloatLayout> format{float_names()};
    flma::Base base = flma::Base::e;
    bool subnormals = false;

    void bind(FlagBinder& flags) {
        format.bind(flags);
        flags.bind_named("base", "The function's base",
                         {{"e", flma::Base::e}, {"2", flma::Base::two}}, base);
        flags.bind(
            Flag::on_off("subnormals",
                         "Refused: this unit flushes subnormal operands and results to zero"),
            subnormals);
    }

    [[nodiscard]] Unit make() const {
        Unit unit;
        const FloatLayout layout = format.settle(unit.parameters);
        if (subnormals || layout.subnormals)
            throw InputError(
                "exp and log of a float flush subnormals to zero, so they take neither "
                "--subnormals nor the FP8 formats, which have them; --E and --F give any width "
                "without");
        if (base == flma::Base::two) unit.parameters.emplace_back("base", "2");
        unit.operands = {{"x", float_format(layout)}};
        unit.results = {{"y", float_format(layout)}};
        const bool is_exp = function == flma::Function::exp;
        (is_exp ? make_exp : make_log)(unit, {layout.E, layout.F, base});
        unit.reference.max_ulp = 1;
        unit.reference.seams = [layout] { return seams_of({layout.E, layout.F}); };
        unit.typical = [is_exp, format = unit.operands[0].format](Random& random) {
            RandomReal real = normal_real(random);
            real.value *= exp_operand_deviation;
            if (!is_exp) real.value = std::exp(real.value);
            return Values{format->word_of(real)};
        };
        return unit;
    }
};

} // namespace

std::vector<UnitDescription> float_function_units() {
    return {described<FloatFunctionParameters>("float-exp",
                                               "e^x or 2^x of a float, over the whole range",
                                               "x -> y", flma::Function::exp),
            described<FloatFunctionParameters>("float-log",
                                               "ln x or log2 x of a float, over the whole range",
                                               "x -> y", flma::Function::log)};
}

} // namespace flmagen
