// p() and q() as units of their own: from a log word to a linear format, and back.
#include "base/error.hpp"
#include "gen/blocks/fixed_sum.hpp"
#include "gen/blocks/logarithmic.hpp"
#include "gen/formats/log_format.hpp"
#include "gen/units/format_parameters.hpp"
#include "gen/units/operands.hpp"

namespace flmagen {
namespace {

/// By default an operand is rounded to at most this many bits beyond the log word's fraction, which
/// adds at most 0.18 ulp. More bits would make the logarithm as costly as one of the operand's full
/// width.
constexpr int most_derived_beta = 2;

/// `number_of` decodes a word of the operand's format into its exact value.
Unit converter(const Format& operand, const std::shared_ptr<const Conversion>& conversion,
               int magnitude_bits, const std::function<Exact<Integer>(const Integer&)>& number_of) {
    Unit unit;
    unit.operands = {{"x", operand}};
    unit.results = {{"y", conversion->result()}};
    if (conversion->can_overflow()) unit.results.emplace_back("overflow");
    unit.model = [=, width = total_width(unit.results)](const Rows& operands,
                                                        std::size_t /*terms*/) {
        ExactRows numbers(magnitude_bits, operands.size());
        for (std::size_t row = 0; row < operands.size(); ++row)
            numbers.set(row, number_of(read_field<Integer>(operands[row], 0, operand->bits())));
        Rows results(width, operands.size());
        conversion->write_words(numbers, results);
        return results;
    };
    unit.reference.function = [](const std::vector<Real>& in) { return in[0]; };
    use_format_operands(unit);
    return unit;
}

NamedFormat linear_format(const char* flag, const std::string& text, const FloatRules& rules) {
    const NamedFormat format = parse_format(flag, text, rules);
    if (std::holds_alternative<flma::Layout>(format))
        throw InputError("--{} must be a float or fixed point, and {} is a log format", flag, text);
    if (std::holds_alternative<FixedLayout>(format)) rules.refuse("on a fixed-point word");
    return format;
}

/// What the two units share. `other` is the text of --result or --operand.
struct ConverterParameters {
    LogParameters format;
    std::string other{};
    FloatRules rules{};
    StimulusParameters stimulus{};

    [[nodiscard]] std::optional<NamedFormat> named(const char* flag) const {
        if (other.empty()) {
            rules.refuse(fmt::format("without --{}", flag));
            return std::nullopt;
        }
        if (format.A) refuse_idle_flag("A", fmt::format("with --{}", flag));
        return linear_format(flag, other, rules);
    }

    [[nodiscard]] Unit finished(Unit unit, const char* flag, Settings settings) const {
        if (!other.empty()) settings.emplace_back(flag, other);
        rules.report(settings);
        unit.parameters = std::move(settings);
        stimulus.use(unit);
        unit.reference.advice = format.is_tuned() ? derive_advice
                                                  : "log32 and log64 keep the paper's converters, "
                                                    "and --method table is more accurate";
        return unit;
    }
};

struct ToLinearParameters {
    ConverterParameters shared{LogParameters({.exp = true})};

    void bind(FlagBinder& flags) {
        shared.format.bind(flags);
        flags.bind(result_flag("the linear word"), shared.other);
        shared.rules.bind(flags);
        shared.stimulus.bind(flags);
    }

    [[nodiscard]] Unit make() const {
        const std::optional<NamedFormat> result = shared.named("result");
        return shared.format.by_method([&](Method method) {
            Settings settings;
            LogParameters::Use use{
                .method = method, .has_linear_word = !result, .derives = result.has_value()};
            if (result)
                use.alpha = std::max(0, precision_of(*result) - shared.format.fraction_bits());
            const flma::Format format = shared.format.settle(use, settings);
            return shared.finished(unit_for(format, result), "result", settings);
        });
    }

    static Unit unit_for(const flma::Format& format, const std::optional<NamedFormat>& result) {
        const FloatLayout linear{format.word.E, format.A};
        const NamedFormat target = result.value_or(linear);
        const auto conversion = conversion_to(target);
        Unit unit =
            converter(log_format(format.word), conversion, format.A + 1,
                      flma::with_integer_for(format.working_bits(), [&]<class T>(const T&) {
                          const auto on = std::make_shared<const flma::Arithmetic<T>>(format);
                          return std::function([=](const Integer& word) {
                              return linear.decode(
                                  flma::convert<Integer>(on->to_linear(flma::convert<T>(word))));
                          });
                      }));
        unit.reference.max_ulp =
            std::ldexp(1.0, std::max(0, precision_of(target) - format.exp.y_bits));
        unit.logic = [=](Builder& b, Choices& choices, const std::vector<Word>& in) {
            b.begin_block(unpack_block());
            const Unpacked value = to_linear(b, choices, format, unpack(b, format.word, in[0]));
            if (target == NamedFormat(linear))
                return std::vector<Word>{pack(b, format.linear(), padded(value, format.A))};
            return conversion->word(b, choices, {value, format.word.bias()})
                .ports(conversion->can_overflow());
        };
        return unit;
    }
};

struct ToLogParameters {
    ConverterParameters shared{LogParameters({.log = true})};

    void bind(FlagBinder& flags) {
        shared.format.bind(flags);
        flags.bind(
            Flag::text("operand", "FORMAT",
                       "The operand's format: a name such as float32, or fixed point such as s4.12",
                       "the linear word"),
            shared.other);
        flags.bind(Flag::on_off("subnormals",
                                "Accept subnormal float operands; always on for FP8 formats"),
                   shared.rules.subnormals);
        shared.stimulus.bind(flags);
    }

    [[nodiscard]] Unit make() const {
        const std::optional<NamedFormat> operand = shared.named("operand");
        if (operand && shared.format.alpha) refuse_idle_flag("alpha", "with --operand");
        return shared.format.by_method([&](Method method) {
            Settings settings;
            LogParameters::Use use{
                .method = method, .has_linear_word = !operand, .derives = operand.has_value()};
            if (operand)
                use.beta = std::clamp(precision_of(*operand) - shared.format.fraction_bits(), 0,
                                      most_derived_beta);
            const flma::Format format = shared.format.settle(use, settings);
            if (operand)
                std::erase_if(settings, [](const Setting& one) { return one.first == "alpha"; });
            const NamedFormat source = operand.value_or(FloatLayout{format.word.E, format.A});
            const auto* floating = std::get_if<FloatLayout>(&source);
            Unit unit = floating != nullptr ? from_float(format, *floating)
                                            : from_fixed(format, std::get<FixedLayout>(source));
            // A wider operand is rounded first, which adds to the logarithm's own error.
            if (precision_of(source) <= format.log.x_bits) unit.reference.max_ulp = 1;
            return shared.finished(unit, "operand", settings);
        });
    }

    static Unit from_float(const flma::Format& format, FloatLayout layout) {
        const auto conversion = conversion_to_log(format);
        Unit unit = converter(float_format(layout), conversion, layout.F + 1,
                              [=](const Integer& word) { return layout.decode(word); });
        unit.logic = [=](Builder& b, Choices& choices, const std::vector<Word>& in) {
            b.set_block_prefix(conversion_prefix());
            b.begin_block(round_block());
            return conversion
                ->word(b, choices, {normalized_float(b, choices, layout, in[0]), layout.bias()})
                .ports(false);
        };
        return unit;
    }

    static Unit from_fixed(const flma::Format& format, FixedLayout layout) {
        const auto conversion = conversion_to_log(format);
        Unit unit = converter(fixed_format(layout), conversion, layout.bits,
                              [=](const Integer& word) { return layout.decode(word); });
        // fixed_to_float takes an accumulator's sum. So an unsigned word gets a sign bit, and every
        // word gets an overflow flag that is tied low.
        const int bits = layout.bits + int{layout.top != FixedLayout::Top::sign};
        const flma::Window window{bits - 1 - layout.fraction_bits, -layout.fraction_bits};
        unit.logic = [=](Builder& b, Choices& choices, const std::vector<Word>& in) {
            b.set_block_prefix(conversion_prefix());
            const Unpacked value =
                fixed_to_float(b, choices, format.word, window, resized(in[0], bits + 1));
            return conversion->word(b, choices, {value, format.word.bias()}).ports(false);
        };
        return unit;
    }
};

} // namespace

std::vector<UnitDescription> converter_units() {
    return {described<ToLinearParameters>("to-linear",
                                          "Converts a log word to a float or fixed point, p()",
                                          "x -> y, a linear word or in the format of --result"),
            described<ToLogParameters>("to-log",
                                       "Converts a float or fixed point to a log word, q()",
                                       "x, a linear word or in the format of --operand -> y")};
}

} // namespace flmagen
