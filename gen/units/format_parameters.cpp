#include "gen/units/format_parameters.hpp"

#include "base/error.hpp"

namespace flmagen {
namespace {

constexpr int most_extra_bits = 64;

void bind_converter(FlagBinder& flags, flma::Wishes& wishes, const std::string& function) {
    const auto bind = [&](const char* letter, int least, std::optional<int>& field) {
        flags.bind({function + "-" + letter, fmt::format("--{} of the {} inside", letter, function),
                    "the format's", least, flma::max_internal_bits},
                   field);
    };
    bind("I", 2, wishes.I);
    bind("l", 2, wishes.l);
    bind("p", 2, wishes.p);
    bind("r", 0, wishes.r);
    if (function == "log") bind("s", 0, wishes.s);
}

void report_converter(const flma::ShiftAdd& at, const std::shared_ptr<const flma::Tables>& tables,
                      const std::string& prefix, Settings& settings) {
    if (tables) return report_tables(tables->shape, prefix, settings);
    settings.insert(
        settings.end(),
        {{prefix + "I", at.I}, {prefix + "l", at.l}, {prefix + "p", at.p}, {prefix + "r", at.r}});
    if (prefix == "log-") settings.emplace_back("log-s", at.s);
}

} // namespace

LayoutParameters LayoutParameters::of_logs() {
    return {{{"log32", {8, 23}}, {"log64", {11, 52}}, {"log16", {5, 10}}}};
}

LayoutParameters LayoutParameters::of_floats() {
    return {
        {{"float32", {8, 23}}, {"float64", {11, 52}}, {"float16", {5, 10}}, {"bfloat16", {8, 7}}}};
}

void LayoutParameters::bind(FlagBinder& flags) {
    flags.bind_named("format", "E and F by name", names[0].first, names, named);
    flags.bind({"E", "Bits of the exponent", "the format's", flma::min_exponent_bits,
                flma::max_exponent_bits},
               E);
    flags.bind({"F", "Bits of the fraction", "the format's", flma::min_fraction_bits,
                flma::max_fraction_bits},
               F);
}

flma::Layout LayoutParameters::settle(Settings& settings) const {
    const flma::Layout start = named.value_or(names[0].second);
    const flma::Layout layout{E.value_or(start.E), F.value_or(start.F)};
    if (named && E && F && layout != start) refuse_idle_flag("format", "beside both --E and --F");
    if (const std::string name = name_in(names, layout); !name.empty())
        settings.emplace_back("format", name);
    settings.insert(settings.end(), {{"E", layout.E}, {"F", layout.F}});
    return layout;
}

void LogParameters::bind(FlagBinder& flags) {
    layout.bind(flags);
    if (!converters.exp && !converters.log) return bind_base(flags, method.base);
    method.bind(flags);
    flags.bind({"A", "Fraction bits of the linear word", "F + alpha", flma::min_fraction_bits,
                flma::max_internal_bits},
               A);
    flags.bind({"alpha", "Extra bits that p() gives", {}, 0, most_extra_bits}, alpha);
    if (converters.log)
        flags.bind({"beta", "Extra bits that q() takes", {}, 0, most_extra_bits}, beta);
    method.bind_only_for(Method::shift_add, flags, [&] {
        if (converters.exp) bind_converter(flags, exp, "exp");
        if (converters.log) bind_converter(flags, log, "log");
    });
    method.bind_only_for(Method::table, flags, [&] {
        if (converters.exp) bind_tables(flags, exp_tables, "exp-", "the exp inside");
        if (converters.log) bind_tables(flags, log_tables, "log-", "the log inside");
    });
}

flma::Format LogParameters::settle(const Use& use, Settings& settings) const {
    flma::Layout word = layout.settle(settings);
    word.base = method.base;
    if (word.base == flma::Base::two) settings.emplace_back("base", "2");
    const bool tables = use.method == Method::table;
    flma::Format format =
        flma::make_format({.word = word,
                           .alpha = alpha,
                           .beta = beta,
                           .A = A,
                           .exp = converters.exp ? std::optional(exp) : std::nullopt,
                           .log = converters.log ? std::optional(log) : std::nullopt,
                           .extended = use.extended,
                           .method = tables ? flma::Method::table : flma::Method::shift_add,
                           .exp_tables = exp_tables,
                           .log_tables = log_tables});
    if (!converters.exp && !converters.log) return format;
    if (tables) settings.emplace_back("method", "table");
    if (use.has_linear_word) settings.emplace_back("A", format.A);
    settings.emplace_back("alpha", alpha);
    if (converters.exp) report_converter(format.exp, format.exp_tables, "exp-", settings);
    if (converters.log) settings.emplace_back("beta", beta);
    if (converters.log) report_converter(format.log, format.log_tables, "log-", settings);
    return format;
}

Unit LogParameters::by_method(const std::function<Unit(Method)>& make) const {
    if (method.method() != Method::automatic) return make(method.method());
    std::vector candidates = {make(Method::table)};
    if (method.base == flma::Base::e) candidates.push_back(make(Method::shift_add));
    return choice_among(std::move(candidates));
}

} // namespace flmagen
