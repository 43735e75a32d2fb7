#include "gen/units/elementary_frame.hpp"

#include "flma/derive.hpp"
#include "gen/formats/random_words.hpp"

#include <cmath>

namespace flmagen {
namespace {

/// The widest result whose model is fast enough to test all inputs of 26 bits: 64 fraction bits and
/// 2 integer bits. A model in wide integers takes microseconds for each input, and longer as its
/// results grow.
constexpr int widest_quick_result = 66;
/// A drawn boundary may be off by this many inputs, so corner cases are spread that far around it.
constexpr int boundary_doubt = 2;

struct TrueFunction {
    Real (*exact)(const Real&);
    double (*quick)(double);
    const char* ports;
    bool grows_to_two; ///< Whether its result, and not its operand, lies in [1, 2).
};

TrueFunction true_function(flma::Function function, flma::Base base) {
    const bool binary = base == flma::Base::two;
    if (function == flma::Function::exp && !binary)
        return {[](const Real& x) { return exp(x); }, [](double x) { return std::exp(x); },
                "x in [0, ln 2) -> y, the fraction of e^x", true};
    if (function == flma::Function::exp)
        return {[](const Real& x) { return exp2(x); }, [](double x) { return std::exp2(x); },
                "x in [0, 1) -> y, the fraction of 2^x", true};
    if (!binary)
        return {[](const Real& v) { return log(v); }, [](double v) { return std::log(v); },
                "x, the fraction of v in [1, 2) -> y = ln v", false};
    return {[](const Real& v) { return log2(v); }, [](double v) { return std::log2(v); },
            "x, the fraction of v in [1, 2) -> y = log2 v", false};
}

} // namespace

void WidthParameters::bind(FlagBinder& flags) {
    flags.refuse_when([this] { return x && y ? "beside both --xbits and --ybits" : ""; },
                      [&] {
                          flags.bind({"bits", "Fractional bits of both x and y", default_bits,
                                      flma::min_bits, flma::max_bits},
                                     both);
                      });
    flags.bind({"xbits", "Fractional bits of x", "--bits", flma::min_bits, flma::max_bits}, x);
    flags.bind({"ybits", "Fractional bits of y", "--bits", flma::min_bits, flma::max_bits}, y);
}

std::string elementary_ports(flma::Function function, flma::Base base) {
    return true_function(function, base).ports;
}

Unit elementary_unit(const ElementaryFunction& wanted,
                     const std::function<Integer(Random&)>& edge) {
    using Top = FixedLayout::Top;
    const auto [function, base, x_bits, y_bits, extended] = wanted;
    const TrueFunction truth = true_function(function, base);
    const Integer inputs = flma::TableShape{function, base, x_bits, y_bits, extended}.domain();
    const int x_width = x_bits + (extended ? 1 : 0);
    Unit unit;
    unit.parameters = {{"xbits", x_bits}, {"ybits", y_bits}};
    if (x_bits == y_bits) unit.parameters.insert(unit.parameters.begin(), {"bits", x_bits});
    unit.function = extended ? "x in [0, 2 ln 2) -> y = e^x" : truth.ports;
    unit.operands = {
        {"x", fixed_format({x_width, x_bits, truth.grows_to_two ? Top::plain : Top::hidden_one})}};
    unit.results = {
        {"y", fixed_format({y_bits + (extended ? 2 : 0), y_bits,
                            truth.grows_to_two && !extended ? Top::hidden_one : Top::plain})}};
    if (unit.results[0].width <= widest_quick_result) unit.exhaustive_bits = max_exhaustive_bits;

    const auto boundary = [=](Random& random) {
        return std::clamp<Integer>(edge(random) + random.between(-boundary_doubt, boundary_doubt),
                                   0, inputs - 1);
    };
    unit.reference = {
        .function = [truth](const std::vector<Real>& in) { return truth.exact(in[0]); },
        .quick = truth.quick,
        .domain = Domain{inputs, extended ? "[0, 2 ln 2)" : "[0, ln 2)", boundary},
        .max_ulp = 1,
        .monotonic = true};
    unit.typical = [=](Random& random) { return Values{random_below(random, inputs)}; };
    unit.corner = [=](Random& random) {
        return Values{random.one_in(2)
                          ? boundary(random)
                          : std::min<Integer>(random_runs(random, x_width), inputs - 1)};
    };
    return unit;
}

} // namespace flmagen
