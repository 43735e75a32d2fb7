#include "gen/units/formats.hpp"

#include "base/error.hpp"
#include "gen/units/methods.hpp"

namespace flmagen {
namespace {

struct NamedLayout {
    const char* name;
    flma::Layout layout;
};

/// The first is the default.
std::vector<NamedLayout> named_layouts(Family family) {
    if (family == Family::logarithmic)
        return {{"log32", {8, 23}}, {"log64", {11, 52}}, {"log16", {5, 10}}};
    return {
        {"float32", {8, 23}}, {"float64", {11, 52}}, {"float16", {5, 10}}, {"bfloat16", {8, 7}}};
}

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

std::vector<Flag> layout_parameters(Family family) {
    std::vector<std::string> names;
    for (const NamedLayout& named : named_layouts(family)) names.emplace_back(named.name);
    return {Flag::choice("format", "E and F by name", names[0], names),
            {"E", "Bits of the exponent", "the format's", flma::min_exponent_bits,
             flma::max_exponent_bits},
            {"F", "Bits of the fraction", "the format's", flma::min_fraction_bits,
             flma::max_fraction_bits}};
}

flma::Layout read_layout(const Parameters& given, Family family, Unit& unit) {
    const flma::Layout named = named_layouts(family)[given.choice("format")].layout;
    const flma::Layout layout{given.integer("E").value_or(named.E),
                              given.integer("F").value_or(named.F)};
    if (layout != named && given.has("E") && given.has("F"))
        given.forbid("format", "beside both --E and --F");
    for (const NamedLayout& known : named_layouts(family))
        if (layout == known.layout) unit.parameters.emplace_back("format", known.name);
    unit.parameters.insert(unit.parameters.end(), {{"E", layout.E}, {"F", layout.F}});
    return layout;
}

std::vector<Flag> format_parameters(Converters converters) {
    std::vector<Flag> specs = layout_parameters(Family::logarithmic);
    specs.push_back(base_parameter());
    if (!converters.exp && !converters.log) return specs;
    specs.push_back(method_parameter());
    constexpr int most = flma::max_internal_bits;
    specs.push_back(
        {"A", "Fraction bits of the linear word", "F + alpha", flma::min_fraction_bits, most});
    specs.push_back({"alpha", "Extra bits that p() gives", 1, 0, 64});
    if (converters.log) specs.push_back({"beta", "Extra bits that q() takes", 1, 0, 64});
    for (const std::string function : {"exp", "log"})
        for (const auto& [letter, least] :
             {std::pair('I', 2), {'l', 2}, {'p', 2}, {'r', 0}, {'s', 0}})
            if (function == "exp" ? converters.exp && letter != 's' : converters.log)
                specs.push_back({function + "-" + letter,
                                 fmt::format("--{} of the {} inside", letter, function),
                                 "the format's", least, most});
    for (const std::string function : {"exp", "log"})
        if (function == "exp" ? converters.exp : converters.log)
            for (Flag& flag : table_parameters(function + "-", "the " + function + " inside"))
                specs.push_back(std::move(flag));
    return specs;
}

flma::Format read_format(const Parameters& given, Converters converters, Unit& unit) {
    flma::FormatWishes wishes{.word = read_layout(given, Family::logarithmic, unit),
                              .alpha = given.number("alpha"),
                              .beta = given.number("beta"),
                              .A = given.integer("A"),
                              .exp = std::nullopt,
                              .log = std::nullopt,
                              .extended = given.has("extended")};
    wishes.word.base = given.choice<flma::Base>("base");
    if (wishes.word.base == flma::Base::two) unit.parameters.emplace_back("base", "2");
    if (!converters.exp && !converters.log) return flma::make_format(wishes);

    const Method method = read_method(given);
    for (const char* prefix : {"exp-", "log-"}) forbid_other_methods(given, method, prefix);
    const bool tables = method != Method::shift_add;
    const auto accumulation = given.choice<Accumulation>("accumulator");
    if (accumulation == Accumulation::block) {
        given.forbid("extended", "with --accumulator block, which never normalizes a product");
        given.forbid("A", "with --accumulator block");
        wishes.extended = wishes.word.base == flma::Base::e;
    }
    wishes.method = tables ? flma::Method::table : flma::Method::shift_add;
    wishes.exp_tables = table_wishes(given, "exp-");
    wishes.log_tables = table_wishes(given, "log-");
    if (converters.exp) wishes.exp = converter_wishes(given, "exp-");
    if (converters.log) wishes.log = converter_wishes(given, "log-");
    flma::Format format = flma::make_format(wishes);
    if (tables) unit.parameters.emplace_back("method", "table");
    if (accumulation == Accumulation::floating) unit.parameters.emplace_back("A", format.A);
    unit.parameters.emplace_back("alpha", wishes.alpha);
    if (converters.exp)
        tables ? report_tables(format.exp_tables->shape, "exp-", unit)
               : report_converter(format.exp, "exp-", unit);
    if (!converters.log) return format;
    unit.parameters.emplace_back("beta", wishes.beta);
    tables ? report_tables(format.log_tables->shape, "log-", unit)
           : report_converter(format.log, "log-", unit);
    if (!tables) unit.parameters.emplace_back("log-s", format.log.s);
    return format;
}

Flag terms_parameter() {
    return {"N", "Terms in each inner product that the unit is tuned and measured for", 128, 1,
            65536};
}

int read_terms(const Parameters& given, Unit& unit) {
    const int terms = given.number("N");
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
