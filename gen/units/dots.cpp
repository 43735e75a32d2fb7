// The inner-product units, on log words, floats and integers.
#include "base/error.hpp"
#include "gen/dot/accumulators.hpp"
#include "gen/dot/dot.hpp"
#include "gen/dot/integer_dot.hpp"
#include "gen/units/format_parameters.hpp"

namespace flmagen {
namespace {

/// With more exponent bits, a product of two scaled words would exceed float32's range.
constexpr int most_scaled_exponent_bits = 6;

/// What flma-dot and float-dot share.
struct RealDotParameters {
    AccumulatorChoice accumulator{};
    std::string result{};
    DotParameters shape{};

    void bind(FlagBinder& flags) {
        accumulator.bind(flags);
        flags.bind(result_flag("the operands'"), result);
        shape.bind(flags);
        shape.bind_scaled(flags);
    }

    [[nodiscard]] AccumulatorKind::Traits traits() const {
        const AccumulatorKind::Traits chosen = accumulator.chosen().traits();
        if (chosen.rounds_each_sum && shape.lanes > 1)
            throw InputError("--accumulator {} rounds after each term, so it has one lane; with "
                             "--lanes {}, use --accumulator block, or fixed for an exact sum",
                             chosen.name, shape.lanes);
        return chosen;
    }

    /// `rounded_sum` is the sum's format, if the accumulator rounds after each term.
    [[nodiscard]] Unit make(const std::shared_ptr<const RealProduct>& product,
                            FloatLayout rounded_sum,
                            const std::shared_ptr<const Conversion>& conversion,
                            Settings settings) const {
        if (shape.scaled && (result.empty() || product->layout().E > most_scaled_exponent_bits))
            throw InputError("--scaled fills the operands' range, so it needs at most {} bits of "
                             "exponent and a wider result, as with --result float32",
                             most_scaled_exponent_bits);
        settings.emplace_back("accumulator", traits().name);
        const auto made =
            accumulator.chosen().make({product, shape.lanes, shape.terms, rounded_sum}, settings);
        if (!result.empty()) settings.emplace_back("result", result);
        if (shape.scaled) settings.emplace_back("scaled", true);
        Unit unit = dot({product, shape.lanes, made, conversion}, shape, std::move(settings));
        unit.reference.overflow_advice = traits().advice;
        unit.reference.rms_bits = product->layout().F;
        return unit;
    }
};

struct LogDotParameters {
    LogParameters format{{.exp = true, .log = true}};
    bool extended = false;
    RealDotParameters dot{};
    FloatRules rules{};

    void bind(FlagBinder& flags) {
        format.bind(flags, [this] {
            return has_log_result() ? "" : "with this --result, which needs no q()";
        });
        flags.bind(extended_flag(), extended);
        dot.bind(flags);
        rules.bind(flags);
    }

    [[nodiscard]] bool has_log_result() const {
        return dot.result.empty() ||
               std::holds_alternative<flma::Layout>(parse_format("result", dot.result));
    }

    [[nodiscard]] Unit make() const {
        Settings unused;
        const flma::Layout word = format.layout.settle(unused);
        const NamedFormat result =
            dot.result.empty() ? word : parse_format("result", dot.result, rules);
        if (!std::holds_alternative<FloatLayout>(result))
            rules.refuse("without a float as --result");
        const bool own_result = result == NamedFormat(word);

        const AccumulatorKind::Traits accumulator = dot.traits();
        // A linear word has only the operands' range, so a wider result needs another form of term.
        const bool narrow =
            dot.shape.lanes == 1 && (own_result || accumulator.form != TermForm::normalized);
        const TermForm form = narrow ? accumulator.form : TermForm::in_lanes;
        const std::string with = fmt::format("with --accumulator {}", accumulator.name);
        if (extended && form != TermForm::normalized)
            refuse_idle_flag("extended", narrow ? with + ", which never normalizes a product"
                                                : "with --lanes or another --result");
        if (format.A && !accumulator.rounds_each_sum) refuse_idle_flag("A", with);
        return format.by_method([&](Method method) {
            return unit_for({.method = method,
                             .extended = extended || (form == TermForm::unnormalized &&
                                                      format.method.base == flma::Base::e),
                             .has_linear_word = accumulator.rounds_each_sum,
                             .in_lanes = dot.shape.lanes > 1},
                            form, result);
        });
    }

    [[nodiscard]] Unit unit_for(LogParameters::Use use, TermForm form,
                                const NamedFormat& result) const {
        const auto* log_word = std::get_if<flma::Layout>(&result);
        Settings settings;
        const auto [operands, results] = format.settle_apart(
            use, log_word != nullptr ? std::optional(*log_word) : std::nullopt, settings);
        settings.emplace_back("extended", extended);
        rules.report(settings);
        FloatLayout sum = summing_layout({operands.word.E, operands.A}, result);
        if (results && results->word != operands.word) sum.F = std::max(sum.F, results->log.x_bits);
        const bool is_wiring = use.has_linear_word && result == NamedFormat(sum);
        return dot.make(product_of_logs(operands, form), sum,
                        results     ? conversion_to_log(*results)
                        : is_wiring ? conversion_to_float(sum, true)
                                    : conversion_to(result),
                        settings);
    }
};

struct FloatDotParameters {
    FloatLayoutParameters format{};
    bool truncated = false;
    int alpha = 1;
    RealDotParameters dot{};

    void bind(FlagBinder& flags) {
        format.bind(flags);
        flags.bind_named("product", "The multiplier; truncated leaves out its low columns",
                         {{"exact", false}, {"truncated", true}}, truncated);
        flags.refuse_when([this] { return truncated ? "" : "without --product truncated"; },
                          [&] {
                              flags.bind({"alpha",
                                          "Guard bits of a truncated product, which is accurate to "
                                          "F + alpha fractional bits",
                                          {},
                                          0,
                                          64},
                                         alpha);
                          });
        dot.bind(flags);
    }

    [[nodiscard]] Truncation truncation(flma::Layout fields) const {
        if (!truncated || alpha >= fields.F) return {flma::exact_shape(fields)};
        if (dot.shape.lanes == 1) return {flma::truncated_shape(fields, alpha)};
        return {{fields.F + alpha, fields.F + alpha}, true};
    }

    [[nodiscard]] Unit make() const {
        Settings settings;
        const FloatLayout layout = format.settle(settings);
        if (truncated)
            settings.insert(settings.end(), {{"product", "truncated"}, {"alpha", alpha}});
        const NamedFormat result =
            dot.result.empty() ? layout : parse_format("result", dot.result, format.rules);
        if (format.rules.saturate && !std::holds_alternative<FloatLayout>(result))
            refuse_idle_flag("saturate", "without a float as --result");

        const AccumulatorKind::Traits accumulator = dot.traits();
        const bool narrow = accumulator.form == TermForm::unnormalized && dot.shape.lanes == 1 &&
                            !layout.subnormals;
        const TermForm form =
            accumulator.rounds_each_sum || narrow ? accumulator.form : TermForm::in_lanes;
        const FloatLayout sum = summing_layout(layout, result);
        const bool is_wiring = accumulator.rounds_each_sum && result == NamedFormat(sum);
        return dot.make(product_of_floats(layout, truncation(layout.fields()), form), sum,
                        is_wiring ? conversion_to_float(sum, true) : conversion_to(result),
                        settings);
    }
};

struct IntegerDotParameters {
    static constexpr int most_operand_bits = 32;
    static constexpr int usual_sum_bits = 32;

    int operand_bits = 8;
    std::optional<int> sum_bits{};
    std::optional<bool> sign_and_magnitude{};
    bool truncated = false;
    int alpha = 3;
    std::string result{};
    FloatRules rules{};
    DotParameters shape{.scaled = true};

    static NamedValues<bool> encodings() {
        return {{"twos-complement", false}, {"sign-magnitude", true}};
    }

    void bind(FlagBinder& flags) {
        flags.bind({"width", "Bits of an operand, including its sign", {}, 2, most_operand_bits},
                   operand_bits);
        flags.bind({"acc-width", "Bits of the two's complement accumulator",
                    "32, or twice --width plus 16 if N terms could overflow 32 bits", 4, 128},
                   sum_bits);
        flags.bind_named("encoding", "The encoding of the signed operands",
                         "twos-complement, unless the product is truncated", encodings(),
                         sign_and_magnitude);
        flags.bind_named(
            "product",
            "The multiplier; truncated leaves out the low columns of the magnitudes' product",
            {{"exact", false}, {"truncated", true}}, truncated);
        flags.refuse_when([this] { return truncated ? "" : "without --product truncated"; },
                          [&] {
                              flags.bind({"alpha",
                                          "Guard bits of a truncated product, which keeps alpha "
                                          "bits more than the width of an operand's magnitude",
                                          {},
                                          0,
                                          64},
                                         alpha);
                          });
        flags.bind(result_flag("the accumulator's"), result);
        rules.bind(flags);
        shape.bind(flags);
    }

    [[nodiscard]] IntegerDot settle(Settings& settings) const {
        constexpr int spare_bits = 16;
        if (truncated && sign_and_magnitude == false)
            throw InputError("--product truncated needs --encoding sign-magnitude, in which small "
                             "products have no high bits set and zero stays zero");
        const int product_bits = 2 * operand_bits;
        const bool fits =
            product_bits - 1 + flma::bit_length<std::int64_t>(shape.terms) <= usual_sum_bits;
        const IntegerDot at{
            .operand_bits = operand_bits,
            .sign_and_magnitude = sign_and_magnitude.value_or(truncated),
            .missing_columns = truncated ? std::max(0, operand_bits - 1 - alpha) : 0,
            .sum_bits = sum_bits.value_or(fits ? usual_sum_bits : product_bits + spare_bits),
            .lanes = shape.lanes};
        if (at.sum_bits < product_bits)
            throw InputError("--acc-width must be at least the {} bits of a product, not {}",
                             product_bits, at.sum_bits);
        settings.insert(settings.end(),
                        {{"width", operand_bits},
                         {"acc-width", at.sum_bits},
                         {"encoding", name_in(encodings(), at.sign_and_magnitude)}});
        if (truncated)
            settings.insert(settings.end(), {{"product", "truncated"}, {"alpha", alpha}});
        return at;
    }

    [[nodiscard]] Unit make() const {
        Settings settings;
        const IntegerDot at = settle(settings);
        const NamedFormat format =
            result.empty() ? at.sum() : parse_format("result", result, rules);
        if (!std::holds_alternative<FloatLayout>(format))
            rules.refuse("without a float as --result");
        if (!result.empty()) settings.emplace_back("result", result);
        rules.report(settings);
        Unit unit =
            dot({at.product(), shape.lanes, at.accumulator(),
                 result.empty() ? conversion_to_fixed(at.sum(), true) : conversion_to(format)},
                shape, settings);
        unit.reference.overflow_advice = "raise --acc-width";
        // A float's ulp is relative to its leading bit. Scaled integers are about as large as their
        // top bit, so the bits below that play the part of the fraction.
        unit.reference.rms_bits = operand_bits - 1;
        return unit;
    }
};

} // namespace

std::vector<UnitDescription> dot_units() {
    const char* ports = "a, b, valid, last, rst -> y, done, ready";
    std::vector<UnitDescription> units = {
        described<LogDotParameters>(
            "flma-dot", "Inner product of log words, a term for each lane in each cycle", ports),
        described<FloatDotParameters>(
            "float-dot", "Inner product of floats, a term for each lane in each cycle", ports),
        described<IntegerDotParameters>(
            "int-dot", "Inner product of integers, a term for each lane in each cycle",
            "a, b, valid, last, rst -> y, overflow, done, ready")};
    for (UnitDescription& unit : units) unit.accumulates = true;
    return units;
}

} // namespace flmagen
