#include "gen/units/format_parameters.hpp"

#include "base/error.hpp"

namespace flmagen {
namespace {

/// With 10 fraction bits p() would be a direct table, but with several lanes it gets a table of 8
/// address bits and a linear term. In an engine of 16 lanes that spends 2 % more energy without
/// wires, but is a fifth smaller, maps in half the time, and has much shorter wires.
constexpr int sloped_fraction_bits = 10;
constexpr int sloped_address_bits = 8;

constexpr int most_extra_bits = 128;

void bind_converter(FlagBinder& flags, flma::Wishes& wishes, const std::string& function) {
    const auto bind = [&](const char* letter, int least, std::optional<int>& field) {
        flags.bind(
            {function + "-" + letter,
             fmt::format("As --{} of the {} unit, for the converter inside", letter, function),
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

template <class Layout>
void LayoutParameters<Layout>::bind(FlagBinder& flags) {
    flags.bind_named("format", "A named format, which sets --E and --F", names[0].first, names,
                     named);
    flags.bind({"E", "Bits of the exponent", "the format's", flma::min_exponent_bits,
                flma::max_exponent_bits},
               E);
    flags.bind({"F", "Bits of the fraction", "the format's", flma::min_fraction_bits,
                flma::max_fraction_bits},
               F);
}

template <class Layout>
Layout LayoutParameters<Layout>::settle(Settings& settings) const {
    const Layout start = named.value_or(names[0].second);
    Layout layout = start;
    layout.E = E.value_or(start.E);
    layout.F = F.value_or(start.F);
    if (named && E && F && layout != start) refuse_idle_flag("format", "beside both --E and --F");
    if (const std::string name = name_in(names, layout); !name.empty())
        settings.emplace_back("format", name);
    settings.insert(settings.end(), {{"E", layout.E}, {"F", layout.F}});
    return layout;
}

template struct LayoutParameters<flma::Layout>;

void FloatLayoutParameters::bind(FlagBinder& flags) {
    layout.bind(flags);
    rules.bind(flags);
}

FloatLayout FloatLayoutParameters::settle(Settings& settings) const {
    const FloatLayout settled = layout.settle(settings);
    if (settled.subnormals && settled != layout.named)
        throw InputError("the FP8 formats have fixed widths; for others, give --E and --F with "
                         "--subnormals in place of --format");
    rules.report(settings);
    return rules.applied_to(settled);
}

void LogParameters::bind(FlagBinder& flags, const std::function<std::string()>& why_no_log) {
    layout.bind(flags);
    if (!converters.exp && !converters.log) return bind_base(flags, method.base);
    const auto bind_for_log = [&](const std::function<void()>& bind_some) {
        if (converters.log) why_no_log ? flags.refuse_when(why_no_log, bind_some) : bind_some();
    };
    method.bind(flags);
    flags.bind({"A", "Fraction bits of the linear word, the float that log words are added in",
                "F + alpha", flma::min_fraction_bits, flma::max_internal_bits},
               A);
    flags.bind({"alpha", "Fraction bits beyond F in the output of p(), the log-to-linear converter",
                1, 0, most_extra_bits},
               alpha);
    bind_for_log([&] {
        flags.bind({"beta",
                    "Fraction bits beyond F in the input of q(), the linear-to-log converter", 1, 0,
                    most_extra_bits},
                   beta);
    });
    method.bind_only_for(Method::shift_add, flags, [&] {
        if (converters.exp) bind_converter(flags, exp, "exp");
        bind_for_log([&] { bind_converter(flags, log, "log"); });
    });
    method.bind_only_for(Method::table, flags, [&] {
        if (converters.exp)
            bind_tables(flags, exp_tables, "exp-", "the exp unit, for the converter inside");
        bind_for_log([&] {
            bind_tables(flags, log_tables, "log-", "the log unit, for the converter inside");
        });
    });
}

int LogParameters::fraction_bits() const {
    return layout.F.value_or(layout.named.value_or(layout.names[0].second).F);
}

bool LogParameters::is_tuned() const {
    return any_given(exp) || any_given(log) || any_given(exp_tables) || any_given(log_tables);
}

flma::Format LogParameters::format_of(flma::Layout word, const Use& use, Converters wanted) const {
    word.base = method.base;
    flma::FormatWishes wishes{.word = word,
                              .alpha = alpha.value_or(use.alpha),
                              .beta = beta.value_or(use.beta),
                              .A = wanted.exp || !converters.exp ? A : std::nullopt,
                              .exp = wanted.exp ? std::optional(exp) : std::nullopt,
                              .log = wanted.log ? std::optional(log) : std::nullopt,
                              .extended = use.extended,
                              .method = use.method == Method::table ? flma::Method::table
                                                                    : flma::Method::shift_add,
                              .exp_tables = exp_tables,
                              .log_tables = log_tables};
    if (flma::TableWishes& tables = wishes.exp_tables;
        use.in_lanes && word.F == sloped_fraction_bits && !tables.address && !tables.multiplier &&
        tables.reductions.value_or(0) == 0 && !tables.step && !tables.inner_cut &&
        !tables.square_cut)
        tables.address = sloped_address_bits;
    if (!use.derives) return flma::make_format(wishes);
    // make_format picks the paper's converters when both E and F match log32 or log64. A converter
    // does not depend on E, so passing another E makes it derive one.
    wishes.word.E = flma::max_exponent_bits;
    flma::Format format = flma::make_format(wishes);
    format.word = word;
    return format;
}

std::pair<flma::Format, std::optional<flma::Format>>
LogParameters::settle_apart(const Use& use, std::optional<flma::Layout> result,
                            Settings& settings) const {
    const flma::Layout word = layout.settle(settings);
    if (method.base == flma::Base::two) settings.emplace_back("base", "2");
    const flma::Format format =
        format_of(word, use, {converters.exp, converters.log && result == word});
    if (!converters.exp && !converters.log) return {format, format};
    if (use.method == Method::table) settings.emplace_back("method", "table");
    if (use.has_linear_word) settings.emplace_back("A", format.A);
    settings.emplace_back("alpha", alpha.value_or(use.alpha));
    if (converters.exp) report_converter(format.exp, format.exp_tables, "exp-", settings);
    if (!converters.log || !result) return {format, std::nullopt};
    const flma::Format other = result == word ? format : format_of(*result, use, {.log = true});
    settings.emplace_back("beta", beta.value_or(use.beta));
    report_converter(other.log, other.log_tables, "log-", settings);
    return {format, other};
}

flma::Format LogParameters::settle(const Use& use, Settings& settings) const {
    Settings unused;
    return settle_apart(use, layout.settle(unused), settings).first;
}

Unit LogParameters::by_method(const std::function<Unit(Method)>& make) const {
    if (method.method() != Method::automatic) return make(method.method());
    std::vector candidates = {make(Method::table)};
    if (method.base == flma::Base::e) candidates.push_back(make(Method::shift_add));
    return choice_among(std::move(candidates));
}

} // namespace flmagen
