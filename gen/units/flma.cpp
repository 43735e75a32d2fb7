// The units of the logarithmic arithmetic.
#include "base/error.hpp"
#include "gen/blocks/fixed_sum.hpp"
#include "gen/blocks/floating.hpp"
#include "gen/blocks/logarithmic.hpp"
#include "gen/blocks/powers.hpp"
#include "gen/kinds/inner_product.hpp"
#include "gen/units/accumulators.hpp"
#include "gen/units/formats.hpp"
#include "gen/units/methods.hpp"
#include "gen/units/operands.hpp"

namespace flmagen {
namespace {

enum class LogOperation { multiply, divide, root, add, to_linear, to_log, mac, dot };

constexpr int max_window_bits = 4096;

Converters converters_of(LogOperation operation) {
    const bool both = operation == LogOperation::add || operation == LogOperation::dot;
    return {both || operation == LogOperation::to_linear || operation == LogOperation::mac,
            both || operation == LogOperation::to_log};
}

template <class T>
T log_model(const flma::Arithmetic<T>& arithmetic, LogOperation operation, const Values& in) {
    const auto word = [&](std::size_t i) { return flma::convert<T>(in[i]); };
    switch (operation) {
    case LogOperation::multiply: return arithmetic.multiply(word(0), word(1));
    case LogOperation::divide: return arithmetic.divide(word(0), word(1));
    case LogOperation::root: return arithmetic.sqrt(word(0));
    case LogOperation::add:
        return arithmetic.add(word(0), in[2] != 0 ? arithmetic.negate(word(1)) : word(1));
    case LogOperation::to_linear: return arithmetic.to_linear(word(0));
    case LogOperation::to_log: return arithmetic.to_log(word(0));
    case LogOperation::mac: return arithmetic.mac(word(0), word(1), word(2));
    default: break;
    }
    T sum = 0;
    for (std::size_t i = 0; i < in.size(); i += 2) sum = arithmetic.mac(word(i), word(i + 1), sum);
    return arithmetic.to_log(sum);
}

flma::Real log_truth(LogOperation operation, const std::vector<flma::Real>& in) {
    if (operation == LogOperation::divide) return in[0] / in[1];
    if (operation == LogOperation::root) return sqrt(in[0]);
    return operation == LogOperation::add ? true_sum(in) : true_dot(in);
}

/// The hardware of one format. Its three steps make both mac and dot.
struct LogHardware {
    flma::Format format;
    std::optional<flma::Window> window; ///< Of a fixed-point accumulator.

    [[nodiscard]] Unpacked operand(Builder& b, const Word& word) const {
        b.begin_block("unpack");
        return unpack(b, format.word, word);
    }

    [[nodiscard]] Unpacked product(Builder& b, Choices& choices,
                                   const std::vector<Word>& in) const {
        const Unpacked x = operand(b, in[0]);
        return linear_product(b, choices, format, x, operand(b, in[1]));
    }

    [[nodiscard]] Word accumulate(Builder& b, Choices& choices, const Unpacked& term,
                                  const Word& sum) const {
        if (window) return fixed_sum(b, choices, format.word, *window, term, sum);
        b.set_block_prefix("sum_");
        b.begin_block("compare");
        Word result = float_result(b, choices, format.linear(),
                                   float_sum(b, choices, term, unpack(b, format.linear(), sum)));
        b.set_block_prefix("");
        return result;
    }

    /// The same in a loop, where a float stays unpacked.
    [[nodiscard]] Word accumulate_on(Builder& b, Choices& choices,
                                     const std::vector<Word>& in) const {
        const Unpacked term = unflatten(in[0], format.word.E + 2);
        b.set_block_prefix("sum_");
        b.begin_block("add");
        return window ? accumulate(b, choices, term, gated(b, !in[2][0], in[1]))
                      : running_sum(b, choices, format.linear(), term, in[1], in[2][0]);
    }

    [[nodiscard]] Word convert(Builder& b, Choices& choices, const Word& sum, bool packed) const {
        b.set_block_prefix("q_");
        b.begin_block("round");
        const Unpacked value = window   ? fixed_to_float(b, choices, format.word, *window, sum)
                               : packed ? unpack(b, format.linear(), sum)
                                        : running_value(format.linear(), sum);
        return pack(b, format.word, to_log(b, choices, format, value));
    }

    [[nodiscard]] Word sum(Builder& b, Choices& choices, const std::vector<Word>& in) const {
        b.set_block_prefix("pa_");
        const Unpacked x = to_linear(b, choices, format, operand(b, in[0]));
        b.set_block_prefix("pb_");
        Unpacked y = to_linear(b, choices, format, operand(b, in[1]));
        y.negative = b.differ(y.negative, in[2][0]);
        b.set_block_prefix("sum_");
        b.prefer_cut();
        const Unpacked exact = float_sum(b, choices, padded(x), y);
        b.begin_block("round");
        const Unpacked linear =
            within_range(b, format.linear(), rounded(b, choices, exact, format.A));
        b.set_block_prefix("q_");
        b.prefer_cut();
        return pack(b, format.word, to_log(b, choices, format, linear));
    }

    [[nodiscard]] Unpacked padded(Unpacked value) const {
        value.fraction = shifted(value.fraction, format.A - width_of(value.fraction));
        return value;
    }

    [[nodiscard]] std::vector<Word> logic(LogOperation operation, Builder& b, Choices& choices,
                                          const std::vector<Word>& in) const {
        switch (operation) {
        case LogOperation::root:
            return {
                pack(b, format.word, log_square_root(b, choices, format.word, operand(b, in[0])))};
        case LogOperation::add: return {sum(b, choices, in)};
        case LogOperation::to_linear:
            return {
                pack(b, format.linear(), padded(to_linear(b, choices, format, operand(b, in[0]))))};
        case LogOperation::to_log: return {convert(b, choices, in[0], true)};
        case LogOperation::mac: {
            const Unpacked term = product(b, choices, in);
            b.prefer_cut();
            const Word y =
                accumulate(b, choices, term, window ? concatenate({in[2], {low}}) : in[2]);
            return window ? std::vector<Word>{resized(y, window->bits()), {y.back()}}
                          : std::vector<Word>{y};
        }
        default: break;
        }
        const Unpacked x = operand(b, in[0]);
        return {pack(b, format.word,
                     (operation == LogOperation::multiply ? log_product : log_quotient)(
                         b, choices, format.word, x, operand(b, in[1])))};
    }

    [[nodiscard]] DotParts dot_parts() const {
        return {.product =
                    [*this](Builder& b, Choices& choices, const std::vector<Word>& in) {
                        return std::vector<Word>{flatten(product(b, choices, in))};
                    },
                .sum_bits = window ? window->bits() + 1 : running_sum_bits(format.linear()),
                .accumulate =
                    [*this](Builder& b, Choices& choices, const std::vector<Word>& in) {
                        return std::vector<Word>{accumulate_on(b, choices, in)};
                    },
                .convert =
                    [*this](Builder& b, Choices& choices, const std::vector<Word>& in) {
                        const Word y = convert(b, choices, in[0], false);
                        return window ? std::vector<Word>{y, {in[0].back()}} : std::vector<Word>{y};
                    },
                .slow_conversion = true};
    }
};

std::optional<flma::Window> read_window(const Parameters& given, const flma::Format& format,
                                        Unit& unit) {
    unit.parameters.insert(unit.parameters.end(), {{"extended", given.has("extended")},
                                                   {"accumulator", given.text("accumulator")}});
    if (given.choice<Accumulation>("accumulator") != Accumulation::fixed) {
        for (const char* name : {"acc-msb", "acc-lsb"})
            given.forbid(name, "without --accumulator fixed");
        return std::nullopt;
    }
    given.forbid("A", "with --accumulator fixed");
    const flma::Window whole = flma::whole_range(format);
    const flma::Window window{given.integer("acc-msb").value_or(whole.msb),
                              given.integer("acc-lsb").value_or(whole.lsb)};
    if (window.bits() > max_window_bits && !given.has("acc-msb") && !given.has("acc-lsb"))
        throw InputError("this format's whole range takes {} bits, more than the limit of {}; name "
                         "a window with --acc-msb and --acc-lsb",
                         window.bits(), max_window_bits);
    if (window.bits() < 4 || window.bits() > max_window_bits)
        throw InputError("--acc-msb {} and --acc-lsb {} must span from 4 bits to the limit of {}",
                         window.msb, window.lsb, max_window_bits);
    unit.parameters.insert(unit.parameters.end(),
                           {{"acc-msb", window.msb}, {"acc-lsb", window.lsb}});
    return window;
}

void use_fixed_accumulator(Unit& unit, const flma::Format& format, flma::Window window, bool dot) {
    PortSpec sum = PortSpec::fixed("c", window.bits(), -window.lsb);
    sum.is_signed = true;
    if (!dot) unit.results[0] = unit.operands[2] = sum;
    unit.results[0].name = "y";
    unit.results.push_back({"overflow"});
    unit.model = [elma = std::make_shared<const flma::Elma>(format, window),
                  dot](const Values& in) {
        flma::Elma::Sum total{dot ? Integer(0) : in[2]};
        for (std::size_t i = 0; i + 1 < in.size(); i += 2)
            total = elma->mac(in[i], in[i + 1], total);
        return Values{dot ? elma->to_log(total) : total.bits, int{total.overflow}};
    };
}

/// For even roots, where a negative operand would only ever give NaN.
void use_positive_operand(Unit& unit) {
    unit.typical = [signed_word = unit.typical, bits = unit.operands[0].width](Random& random) {
        return Values{flma::low_bits(signed_word(random)[0], bits - 1)};
    };
}

BlockFamily log_family(const flma::Format& format) {
    const auto arithmetic = std::make_shared<const flma::Arithmetic<Integer>>(format);
    return {.term = [=](const Integer& a,
                        const Integer& b) { return flma::log_term(*arithmetic, a, b); },
            .word = [=](const flma::BlockSum& sum) { return sum.log_word(*arithmetic); },
            .multiply = [=](Builder& b, Choices& choices, const Word& x,
                            const Word& y) { return raw_log_product(b, choices, format, x, y); },
            .convert =
                [=](Builder& b, Choices& choices, const Unpacked& sum) {
                    return pack(b, format.word, to_log(b, choices, format, sum));
                },
            .slow_conversion = true};
}

/// For --method auto: this unit, and in base e the one by shift-and-add.
void offer_methods(Unit& unit) {
    Arguments arguments = arguments_of(unit);
    unit.candidates = {arguments};
    if (arguments.contains("base")) return;
    for (const char* prefix : {"exp-", "log-"})
        for (const Flag& flag : table_parameters(prefix, "")) arguments.erase(flag.name);
    arguments["method"] = "shift-add";
    unit.candidates.push_back(arguments);
}

Unit log_unit(LogOperation operation, const Parameters& given) {
    Unit unit;
    LogHardware hardware{read_format(given, converters_of(operation), unit), {}};
    const flma::Format& format = hardware.format;
    const auto port = [&](const char* name, bool linear = false) {
        return PortSpec::word(name, linear ? format.linear() : format.word, !linear);
    };
    const bool unary = operation == LogOperation::root || operation == LogOperation::to_linear ||
                       operation == LogOperation::to_log;
    unit.operands = unary ? std::vector{port("x", operation == LogOperation::to_log)}
                          : std::vector{port("a"), port("b")};
    if (operation == LogOperation::add) unit.operands.push_back({.name = "sub", .optional = true});
    if (operation == LogOperation::mac) unit.operands.push_back(port("c", true));
    unit.results = {
        port("y", operation == LogOperation::to_linear || operation == LogOperation::mac)};
    flma::with_integer_for(format.working_bits(), [&]<class T>(const T&) {
        unit.model = [arithmetic = std::make_shared<const flma::Arithmetic<T>>(format),
                      operation](const Values& in) {
            return Values{flma::convert<Integer>(log_model(*arithmetic, operation, in))};
        };
    });
    unit.truth = std::bind_front(log_truth, operation);
    if (operation >= LogOperation::mac) hardware.window = read_window(given, format, unit);
    if (hardware.window)
        use_fixed_accumulator(unit, format, *hardware.window, operation == LogOperation::dot);
    use_real_operands(unit, operation == LogOperation::mac);
    if (operation == LogOperation::root) use_positive_operand(unit);
    if (operation == LogOperation::dot) {
        const bool block = given.choice<Accumulation>("accumulator") == Accumulation::block;
        if (!block) forbid_block_parameters(given);
        const DotParts parts =
            block ? use_block_accumulator(given, format.word, log_family(format), unit)
                  : hardware.dot_parts();
        unit.kind = inner_product(read_terms(given, unit), parts);
    } else {
        unit.logic = std::bind_front(&LogHardware::logic, hardware, operation);
    }
    if (given.choice<Method>("method") == Method::automatic) offer_methods(unit);
    return unit;
}

Unit power_unit(bool root, const Parameters& given) {
    Unit unit;
    const flma::Format format = read_format(given, {}, unit);
    const flma::Layout layout = format.word;
    const int n = given.number("n");
    if (n == 0) throw InputError("--n 0 would give the same result for every input");
    unit.parameters.emplace_back("n", n);
    unit.operands = {PortSpec::word("x", layout, true)};
    unit.results = {PortSpec::word("y", layout, true)};
    unit.model = [=, arithmetic = std::make_shared<const flma::Arithmetic<Integer>>(format)](
                     const Values& in) {
        return Values{root ? arithmetic->power(in[0], 1, n) : arithmetic->power(in[0], n)};
    };
    unit.truth = [=](const std::vector<flma::Real>& in) {
        const flma::Real degree(n, 53);
        const flma::Real logarithm = log(abs(in[0]));
        const flma::Real magnitude = exp(root ? logarithm / degree : logarithm * degree);
        return in[0].is_negative() && n % 2 != 0 ? -magnitude : magnitude;
    };
    use_real_operands(unit);
    if (root && n % 2 == 0) use_positive_operand(unit);
    unit.logic = [=](Builder& b, Choices& choices, const std::vector<Word>& in) {
        b.begin_block("unpack");
        return std::vector<Word>{
            pack(b, layout,
                 (root ? log_root : log_power)(b, choices, layout, unpack(b, layout, in[0]), n))};
    };
    return unit;
}

UnitDescription power_description(const char* name, bool root, const char* summary) {
    constexpr int most = 65536;
    std::vector<Flag> flags = format_parameters({});
    flags.push_back({"n", "The power, or the root's degree; not 0", 3, -most, most});
    return {name, summary, "x -> y", flags, std::bind_front(power_unit, root)};
}

UnitDescription log_description(const char* name, LogOperation operation, const char* summary,
                                const char* ports) {
    std::vector<Flag> specs = format_parameters(converters_of(operation));
    if (operation >= LogOperation::mac)
        specs.insert(
            specs.end(),
            {Flag::on_off("extended",
                          "Skip the product's normalization, with one more step of exp"),
             operation == LogOperation::dot
                 ? Flag::choice("accumulator",
                                "fixed is ELMA, and block sums at the largest term's scale; both "
                                "add the output overflow",
                                "float", {"float", "fixed", "block"})
                 : Flag::choice("accumulator", "fixed is ELMA, and adds the output overflow",
                                "float", {"float", "fixed"}),
             {"acc-msb", "Weight of a fixed accumulator's sign bit, as a power of 2",
              "the whole range", -20000, 20000},
             {"acc-lsb", "Weight of its last bit", "the whole range", -20000, 20000}});
    if (operation == LogOperation::dot) {
        for (const Flag& flag : block_parameters()) specs.push_back(flag);
        specs.push_back(terms_parameter());
    }
    return {name,
            summary,
            ports,
            specs,
            std::bind_front(log_unit, operation),
            operation == LogOperation::dot};
}

} // namespace

std::vector<UnitDescription> flma_units() {
    return {
        log_description("flma-mul", LogOperation::multiply, "Product of log words", "a, b -> y"),
        log_description("flma-div", LogOperation::divide, "Quotient of log words", "a, b -> y"),
        log_description("flma-sqrt", LogOperation::root, "Square root of a log word", "x -> y"),
        power_description("flma-pow", false, "A fixed power of a log word"),
        power_description("flma-root", true, "A fixed root of a log word"),
        log_description("flma-add", LogOperation::add,
                        "Sum or difference of log words, q(p(a) +- p(b))", "a, b, sub -> y"),
        log_description("to-linear", LogOperation::to_linear, "p(): a log word as a float",
                        "x -> y, a linear word"),
        log_description("to-log", LogOperation::to_log, "q(): a float as a log word",
                        "x, a linear word -> y"),
        log_description("flma-mac", LogOperation::mac, "p(a b) + c",
                        "a, b, c -> y; c and y are linear words"),
        log_description("flma-dot", LogOperation::dot,
                        "Inner product of log words, a term each cycle",
                        "a, b, valid, last, rst -> y, done, ready"),
    };
}

} // namespace flmagen
