#include "gen/units/named_formats.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

namespace flmagen {
namespace {

constexpr int min_fixed_bits = 2;
constexpr int max_fixed_bits = 128;

/// Parses uI.F or sI.F, which has I integer bits, including any sign, and F fractional bits.
std::optional<FixedLayout> fixed_named(const std::string& flag, std::string_view text) {
    if (!text.starts_with('u') && !text.starts_with('s')) return std::nullopt;
    const bool is_signed = text.starts_with('s');
    std::string_view rest = text.substr(1);
    const std::int64_t integer = to_integer(take_until(rest, ".")).value_or(-1);
    const std::int64_t fraction = to_integer(rest).value_or(-1);
    if (integer < 0 || fraction < 0) return std::nullopt;
    if (integer > max_fixed_bits || fraction > max_fixed_bits - integer ||
        integer + fraction < min_fixed_bits)
        throw InputError("--{} {} must have from {} to {} bits in all", flag, text, min_fixed_bits,
                         max_fixed_bits);
    if (is_signed && integer == 0)
        throw InputError("--{} {} has no bit for its sign, which counts among the integer bits",
                         flag, text);
    return FixedLayout{static_cast<int>(integer + fraction), static_cast<int>(fraction),
                       is_signed ? FixedLayout::Top::sign : FixedLayout::Top::plain};
}

} // namespace

NamedValues<FloatLayout> float_names() {
    return {{"float32", {8, 23}},
            {"float64", {11, 52}},
            {"float16", {5, 10}},
            {"bfloat16", {8, 7}},
            {"e4m3", {.E = 4, .F = 3, .subnormals = true, .infinities = false}},
            {"e5m2", {.E = 5, .F = 2, .subnormals = true}}};
}

NamedValues<flma::Layout> log_names() {
    return {{"log32", {8, 23}}, {"log64", {11, 52}}, {"log16", {5, 10}}};
}

void FloatRules::bind(FlagBinder& flags) {
    flags.bind(Flag::on_off("subnormals",
                            "Support subnormal floats, as in IEEE 754; FP8 formats always do"),
               subnormals);
    flags.bind(Flag::on_off("saturate",
                            "Clamp a float result that overflows to the largest finite magnitude"),
               saturate);
}

FloatLayout FloatRules::applied_to(FloatLayout layout) const {
    layout.subnormals |= subnormals;
    layout.saturates = saturate;
    return layout;
}

void FloatRules::report(Settings& settings) const {
    if (subnormals) settings.emplace_back("subnormals", true);
    if (saturate) settings.emplace_back("saturate", true);
}

void FloatRules::refuse(const std::string& because) const {
    if (subnormals || saturate) refuse_idle_flag(subnormals ? "subnormals" : "saturate", because);
}

NamedFormat parse_format(const std::string& flag, const std::string& text,
                         const FloatRules& rules) {
    std::vector<std::string> names;
    for (const auto& [name, layout] : float_names())
        if (names.emplace_back(name) == text) return rules.applied_to(layout);
    for (const auto& [name, layout] : log_names())
        if (names.emplace_back(name) == text) return layout;
    if (const auto layout = fixed_named(flag, text)) return *layout;
    throw InputError(
        "--{} {} is not a format{}; write one of {}, or fixed point as in u0.12 or s4.12", flag,
        quote(text), spelling_hint(text, names), join(names, ", "));
}

FixedLayout parse_fixed_format(const std::string& flag, const std::string& text) {
    if (const auto layout = fixed_named(flag, text)) return *layout;
    throw InputError("--{} must be fixed point here, as in u0.12 or s4.12, and not {}", flag,
                     quote(text));
}

int precision_of(const NamedFormat& format) {
    if (const auto* fixed = std::get_if<FixedLayout>(&format)) return fixed->bits;
    const auto* floating = std::get_if<FloatLayout>(&format);
    return floating != nullptr ? floating->F : std::get<flma::Layout>(format).F;
}

std::shared_ptr<const Conversion> conversion_to(const NamedFormat& format) {
    if (const auto* floating = std::get_if<FloatLayout>(&format))
        return conversion_to_float(*floating);
    if (const auto* fixed = std::get_if<FixedLayout>(&format)) return conversion_to_fixed(*fixed);
    return conversion_to_log(
        flma::make_format({.word = std::get<flma::Layout>(format), .exp = std::nullopt}));
}

FloatLayout summing_layout(FloatLayout terms, const NamedFormat& result) {
    FloatLayout both{terms.E, std::max(terms.F, precision_of(result)), terms.subnormals};
    if (const auto* floating = std::get_if<FloatLayout>(&result)) {
        if (floating->E >= terms.E && floating->F >= terms.F) return *floating;
        both.E = std::max(terms.E, floating->E);
    } else if (const auto* logarithmic = std::get_if<flma::Layout>(&result)) {
        both.E = std::max(terms.E, logarithmic->E);
    } else {
        // The exponent must reach from the word's last bit to its first.
        both.E = std::max(terms.E, flma::bit_length<std::int64_t>(precision_of(result) + 1) + 1);
    }
    return both;
}

} // namespace flmagen
