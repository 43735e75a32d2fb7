#include "gen/units/formats.hpp"

#include "base/error.hpp"

namespace flmagen {
namespace {

constexpr flma::Layout layout32{8, 23};
constexpr flma::Layout layout64{11, 52};

flma::Wishes converter_wishes(const Parameters& given, const std::string& prefix) {
    return {.I = given.integer(prefix + "I"),
            .l = given.integer(prefix + "l"),
            .p = given.integer(prefix + "p"),
            .r = given.integer(prefix + "r"),
            .s = given.integer(prefix + "s")};
}

void report_converter(const flma::ShiftAdd& at, const std::string& prefix, Unit& unit) {
    unit.parameters.insert(
        unit.parameters.end(),
        {{prefix + "I", at.I}, {prefix + "l", at.l}, {prefix + "p", at.p}, {prefix + "r", at.r}});
}

} // namespace

std::vector<ParameterSpec> layout_parameters(const std::string& family) {
    return {ParameterSpec::choice("format", "E and F by name; " + family + "32",
                                  {family + "32", family + "64"}),
            {"E", "Bits of the exponent; the format's", flma::min_exponent_bits,
             flma::max_exponent_bits},
            {"F", "Bits of the fraction; the format's", flma::min_bits, flma::max_fraction_bits}};
}

flma::Layout read_layout(const Parameters& given, const std::string& family, Unit& unit) {
    const flma::Layout named = given.text("format").ends_with("64") ? layout64 : layout32;
    const flma::Layout layout{given.integer("E").value_or(named.E),
                              given.integer("F").value_or(named.F)};
    if (layout != named && given.has("E") && given.has("F"))
        given.forbid("format", "beside both --E and --F");
    if (layout == layout32 || layout == layout64)
        unit.parameters.emplace_back("format", family + std::to_string(layout.bits()));
    unit.parameters.insert(unit.parameters.end(), {{"E", layout.E}, {"F", layout.F}});
    return layout;
}

std::vector<ParameterSpec> format_parameters(Converters converters) {
    std::vector<ParameterSpec> specs = layout_parameters("log");
    if (!converters.exp && !converters.log) return specs;
    constexpr int most = flma::max_internal_bits;
    specs.push_back({"A", "Fraction bits of the linear word; F + alpha", flma::min_bits, most});
    specs.push_back({"alpha", "Extra bits that p() gives; 1", 0, 64});
    if (converters.log) specs.push_back({"beta", "Extra bits that q() takes; 1", 0, 64});
    for (const std::string function : {"exp", "log"})
        for (const auto& [letter, least] :
             {std::pair('I', 2), {'l', flma::min_bits}, {'p', flma::min_bits}, {'r', 0}, {'s', 0}})
            if (function == "exp" ? converters.exp && letter != 's' : converters.log)
                specs.push_back(
                    {function + "-" + letter,
                     fmt::format("--{} of the {} inside; the format's", letter, function), least,
                     most});
    return specs;
}

flma::Format read_format(const Parameters& given, Converters converters, Unit& unit) {
    flma::FormatWishes wishes{read_layout(given, "log", unit),
                              given.integer("alpha").value_or(1),
                              given.integer("beta").value_or(1),
                              given.integer("A"),
                              std::nullopt,
                              std::nullopt,
                              given.has("extended")};
    if (converters.exp) wishes.exp = converter_wishes(given, "exp-");
    if (converters.log) wishes.log = converter_wishes(given, "log-");
    const flma::Format format = flma::make_format(wishes);
    if (!converters.exp && !converters.log) return format;
    if (given.text("accumulator") != "fixed") unit.parameters.emplace_back("A", format.A);
    unit.parameters.emplace_back("alpha", wishes.alpha);
    if (converters.exp) report_converter(format.exp, "exp-", unit);
    if (!converters.log) return format;
    unit.parameters.emplace_back("beta", wishes.beta);
    report_converter(format.log, "log-", unit);
    unit.parameters.emplace_back("log-s", format.log.s);
    return format;
}

ParameterSpec terms_parameter() {
    return {"N", "Terms in each inner product that the unit is tuned and measured for; 128", 1,
            65536};
}

int read_terms(const Parameters& given, Unit& unit) {
    const int terms = given.integer("N").value_or(128);
    unit.parameters.emplace_back("N", terms);
    return terms;
}

flma::Real true_sum(const std::vector<flma::Real>& in) {
    return in[2].is_zero() ? in[0] + in[1] : in[0] - in[1];
}

flma::Real true_dot(const std::vector<flma::Real>& in) {
    flma::Real sum = in.size() % 2 != 0 ? in.back() : flma::Real();
    for (std::size_t i = 0; i + 1 < in.size(); i += 2) sum = sum + in[i] * in[i + 1];
    return sum;
}

} // namespace flmagen
