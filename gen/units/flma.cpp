// The units of the logarithmic arithmetic.
#include "base/error.hpp"
#include "gen/blocks/fixed_sum.hpp"
#include "gen/blocks/floating.hpp"
#include "gen/blocks/logarithmic.hpp"
#include "gen/blocks/powers.hpp"
#include "gen/formats/log_format.hpp"
#include "gen/units/format_parameters.hpp"
#include "gen/units/operands.hpp"
#include "gen/units/window_parameters.hpp"

namespace flmagen {
namespace {

Format linear_format(const flma::Format& format) { return float_format({format.word.E, format.A}); }

/// `formula` takes an flma::Arithmetic and the operands' words.
template <class Formula>
Unit log_unit(const flma::Format& format, std::vector<PortSpec> operands, Format result,
              const Formula& formula) {
    Unit unit;
    unit.operands = std::move(operands);
    unit.results = {{"y", std::move(result)}};
    unit.model =
        model_of(unit.operands, unit.results, format.working_bits(), [&]<class T>(const T&) {
            return [formula, arithmetic = std::make_shared<const flma::Arithmetic<T>>(format)](
                       const std::vector<T>& in) -> T { return formula(*arithmetic, in); };
        });
    use_format_operands(unit);
    return unit;
}

/// The logic of an operation on one log word, or on two, that gives a log word.
Logic on_log_words(
    flma::Layout layout,
    const std::function<Unpacked(Builder&, Choices&, const std::vector<Unpacked>&)>& operation) {
    return [=](Builder& b, Choices& choices, const std::vector<Word>& in) {
        b.begin_block(unpack_block());
        std::vector<Unpacked> operands(in.size());
        for (std::size_t i = 0; i < in.size(); ++i) operands[i] = unpack(b, layout, in[i]);
        return std::vector<Word>{pack(b, layout, operation(b, choices, operands))};
    };
}

Unit log_multiplier(const flma::Format& format) {
    const Format word = log_format(format.word);
    Unit unit = log_unit(format, {{"a", word}, {"b", word}}, word,
                         [](const auto& on, const auto& in) { return on.multiply(in[0], in[1]); });
    unit.reference.function = true_product;
    unit.logic = on_log_words(format.word, [=](Builder& b, Choices& choices, const auto& in) {
        return log_product(b, choices, format.word, in[0], in[1]);
    });
    return unit;
}

Unit log_divider(const flma::Format& format) {
    const Format word = log_format(format.word);
    Unit unit = log_unit(format, {{"a", word}, {"b", word}}, word,
                         [](const auto& on, const auto& in) { return on.divide(in[0], in[1]); });
    unit.reference.function = [](const std::vector<Real>& in) { return in[0] / in[1]; };
    unit.logic = on_log_words(format.word, [=](Builder& b, Choices& choices, const auto& in) {
        return log_quotient(b, choices, format.word, in[0], in[1]);
    });
    return unit;
}

Unit log_square_rooter(const flma::Format& format) {
    const Format word = log_format(format.word);
    Unit unit = log_unit(format, {{"x", word}}, word,
                         [](const auto& on, const auto& in) { return on.sqrt(in[0]); });
    unit.reference.function = [](const std::vector<Real>& in) { return sqrt(in[0]); };
    unit.wants_positive_operand = true;
    unit.logic = on_log_words(format.word, [=](Builder& b, Choices& choices, const auto& in) {
        return log_square_root(b, choices, format.word, in[0]);
    });
    return unit;
}

Unit log_adder(const flma::Format& format) {
    const Format word = log_format(format.word);
    Unit unit = log_unit(format, {{"a", word}, {"b", word}, subtract_port()}, word,
                         [](const auto& on, const auto& in) {
                             return on.add(in[0], in[2] != 0 ? on.negate(in[1]) : in[1]);
                         });
    unit.reference.function = true_sum;
    unit.logic = [format](Builder& b, Choices& choices, const std::vector<Word>& in) {
        return std::vector<Word>{log_sum(b, choices, format, in[0], in[1], in[2][0])};
    };
    return unit;
}

Unit log_multiply_adder(const flma::Format& format) {
    const Format word = log_format(format.word);
    Unit unit = log_unit(
        format, {{"a", word}, {"b", word}, {"c", linear_format(format)}}, linear_format(format),
        [](const auto& on, const auto& in) { return on.mac(in[0], in[1], in[2]); });
    unit.logic = [format](Builder& b, Choices& choices, const std::vector<Word>& in) {
        const Unpacked term = linear_product(b, choices, format, in[0], in[1]);
        b.prefer_cut();
        b.set_block_prefix(sum_prefix());
        b.begin_block(compare_block());
        const Unpacked sum = float_sum(b, choices, term, unpack(b, format.linear(), in[2]));
        return std::vector<Word>{float_result(b, choices, format.linear(), sum)};
    };
    return unit;
}

/// ELMA, the exact log-linear multiply-add, which adds the product to a fixed-point sum.
Unit fixed_multiply_adder(const flma::Format& format, flma::Window window) {
    const Format word = log_format(format.word);
    const Format sum = fixed_format({window.bits(), -window.lsb, FixedLayout::Top::sign});
    Unit unit;
    unit.operands = {{"a", word}, {"b", word}, {"c", sum}};
    unit.results = {{"y", sum}, {"overflow"}};
    unit.model = model_of(unit.operands, unit.results, 0, [&]<class T>(const T&) {
        return
            [elma = std::make_shared<const flma::Elma>(format, window)](const std::vector<T>& in) {
                const auto wide = [&](std::size_t i) { return flma::convert<Integer>(in[i]); };
                const flma::Elma::Sum total = elma->mac(wide(0), wide(1), {wide(2)});
                return std::array<Integer, 2>{total.bits, int{total.overflow}};
            };
    });
    unit.logic = [=](Builder& b, Choices& choices, const std::vector<Word>& in) {
        const Unpacked term = linear_product(b, choices, format, in[0], in[1]);
        b.prefer_cut();
        const Word y =
            fixed_sum(b, choices, format.word, window, term, concatenate({in[2], {low}}));
        return std::vector<Word>{resized(y, window.bits()), {y.back()}};
    };
    return unit;
}

/// The parameters of a unit that takes only a format and a stimulus.
struct OperationParameters {
    Unit (*unit_for)(const flma::Format&);
    LogParameters format;
    StimulusParameters stimulus{};

    void bind(FlagBinder& flags) {
        format.bind(flags);
        stimulus.bind(flags);
    }
    [[nodiscard]] Unit make() const {
        return format.by_method([this](Method method) {
            Settings settings;
            Unit unit = unit_for(format.settle({method}, settings));
            unit.parameters = settings;
            stimulus.use(unit);
            return unit;
        });
    }
};

struct PowerParameters {
    bool root;
    LogParameters format{};
    int n = 3;
    StimulusParameters stimulus{};

    void bind(FlagBinder& flags) {
        constexpr int most = 65536;
        format.bind(flags);
        flags.bind({"n", "The n of x^n, or of the n-th root; it must not be 0", {}, -most, most},
                   n);
        stimulus.bind(flags);
    }
    [[nodiscard]] Unit make() const {
        if (n == 0) throw InputError("--n 0 would give the same result for every input");
        Settings settings;
        const flma::Format settled = format.settle({}, settings);
        const flma::Layout layout = settled.word;
        const int power = root ? 1 : n;
        const int degree = root ? n : 1;
        Unit unit = log_unit(
            settled, {{"x", log_format(layout)}}, log_format(layout),
            [=](const auto& on, const auto& in) { return on.power(in[0], power, degree); });
        unit.parameters = settings;
        unit.parameters.emplace_back("n", n);
        unit.reference.function = [=](const std::vector<Real>& in) {
            const Real& x = in[0];
            // The logarithm of a negative number is NaN, as its even roots are.
            const Real logarithm = log(degree % 2 == 0 ? x : abs(x));
            const Real magnitude = exp(logarithm * Real(power, 53) / Real(degree, 53));
            return x.is_negative() && power * degree % 2 != 0 ? -magnitude : magnitude;
        };
        unit.wants_positive_operand = degree % 2 == 0;
        stimulus.use(unit);
        unit.logic = on_log_words(layout, [=, operation = root ? log_root : log_power,
                                           n = n](Builder& b, Choices& choices, const auto& in) {
            return operation(b, choices, layout, in[0], n);
        });
        return unit;
    }
};

struct MultiplyAddParameters {
    LogParameters format{{.exp = true}};
    bool extended = false;
    bool fixed = false;
    WindowParameters window{};
    StimulusParameters stimulus{};

    void bind(FlagBinder& flags) {
        format.bind(flags);
        flags.bind(extended_flag(), extended);
        flags.bind_named("accumulator",
                         "The format of c and y; fixed is ELMA, the exact log-linear multiply-add, "
                         "and has an overflow output",
                         {{"float", false}, {"fixed", true}}, fixed);
        flags.refuse_when([this] { return fixed ? "" : "without --accumulator fixed"; },
                          [&] { window.bind(flags); });
        stimulus.bind(flags);
    }
    [[nodiscard]] Unit make() const {
        if (fixed && format.A) refuse_idle_flag("A", "with --accumulator fixed");
        return format.by_method([this](Method method) {
            Settings settings;
            const flma::Format settled = format.settle({method, extended, !fixed}, settings);
            settings.insert(settings.end(),
                            {{"extended", extended}, {"accumulator", fixed ? "fixed" : "float"}});
            Unit unit =
                fixed ? fixed_multiply_adder(settled, window.settle(whole_range(settled), settings))
                      : log_multiply_adder(settled);
            unit.parameters = settings;
            unit.reference.function = true_multiply_add;
            use_format_operands(unit, true);
            stimulus.use(unit);
            return unit;
        });
    }
};

} // namespace

std::vector<UnitDescription> flma_units() {
    const auto operation = [](const char* name, const char* summary, const char* ports,
                              Unit (*unit_for)(const flma::Format&), Converters converters = {}) {
        return described<OperationParameters>(name, summary, ports, unit_for,
                                              LogParameters(converters));
    };
    return {
        operation("flma-mul", "Product of log words", "a, b -> y", log_multiplier),
        operation("flma-div", "Quotient of log words", "a, b -> y", log_divider),
        operation("flma-sqrt", "Square root of a log word", "x -> y", log_square_rooter),
        described<PowerParameters>("flma-pow", "A fixed power of a log word", "x -> y", false),
        described<PowerParameters>("flma-root", "A fixed root of a log word", "x -> y", true),
        operation("flma-add", "Sum or difference of log words, q(p(a) +- p(b))", "a, b, sub -> y",
                  log_adder, {.exp = true, .log = true}),
        described<MultiplyAddParameters>("flma-mac",
                                         "Multiply-add of log words into a linear sum, p(a b) + c",
                                         "a, b, c -> y; c and y are linear words"),
    };
}

} // namespace flmagen
