#include "flows/unit/accuracy.hpp"

#include "base/error.hpp"
#include "base/parallel.hpp"
#include "base/text.hpp"
#include "flows/unit/error_tally.hpp"
#include "reports/page.hpp"

#include <cmath>
#include <numeric>

namespace flmagen {
namespace {

constexpr int max_double_y_bits = 32;
/// A function of a float with at most this many bits is always tested exhaustively.
constexpr std::size_t widest_tried_float = 16;
/// Double-precision exp and log are accurate to one ulp of a double, which is within 2^-19 ulp of
/// the unit's result. An error that is closer than this constant to half an ulp, or to the worst
/// error so far, is computed again with MPFR.
constexpr double doubt_ulp = 1e-5;

/// Whether double precision is enough as the reference of an exhaustive test, with MPFR only for
/// close calls.
bool doubles_suffice(const Unit& unit) {
    return unit.reference.quick && unit.results[0].format->fraction_bits() <= max_double_y_bits;
}

/// The word of a fixed-point format's least value: its sign bit, if it has one.
std::uint64_t least_word(const WordFormat& format) {
    return format.nearest(format.lowest()).value_or(0).get_ui();
}

/// A fixed-point port's values as doubles.
class QuickValues {
public:
    explicit QuickValues(const WordFormat& format)
        : step_(std::ldexp(1.0, -format.fraction_bits())), lowest_(format.lowest().to_double()),
          least_word_(least_word(format)) {}

    [[nodiscard]] double step() const { return step_; }
    double operator()(std::uint64_t word) const {
        return lowest_ + static_cast<double>(word ^ least_word_) * step_;
    }

private:
    double step_;
    double lowest_;
    std::uint64_t least_word_;
};

/// The errors of a unit that has a domain, on the inputs with indices in [first, end), counted in
/// order of value.
ErrorTally consecutive_errors(const Unit& unit, std::uint64_t first, std::uint64_t end) {
    const std::uint64_t from = first == 0 ? 0 : first - 1;
    Rows xs = unit.valid_inputs(from, end);
    const std::uint64_t least = least_word(*unit.operands[0].format);
    for (std::uint64_t& x : xs.words()) x ^= least;
    const Rows ys = unit.model(xs, 1);
    ErrorTally tally(unit);
    if (!doubles_suffice(unit)) {
        Integer previous = get_values(ys[0], unit.results)[0];
        for (std::uint64_t x = first; x < end; ++x) {
            const Integer y = get_values(ys[x - from], unit.results)[0];
            const double error_ulp = tally.function_error(x, y);
            tally.count(error_ulp);
            tally.offer(error_ulp, {x});
            tally.falling_steps += y < std::exchange(previous, y) ? 1 : 0;
            tally.output_sum += y;
        }
        return tally;
    }
    const QuickValues operand(*unit.operands[0].format);
    const QuickValues result(*unit.results[0].format);
    const double ulps = 1 / result.step();
    double value_before = result(ys.words()[0]);
    double truth_before = unit.reference.quick(operand(xs.words()[0]));
    std::uint64_t sum = 0;
    for (std::uint64_t row = first - from; row < end - from; ++row) {
        const std::uint64_t x = xs.words()[row];
        const std::uint64_t y = ys.words()[row];
        const double value = result(y);
        const double truth = unit.reference.quick(operand(x));
        double error_ulp = ulps * std::abs(value - truth);
        if (std::abs(error_ulp - 0.5) < doubt_ulp || error_ulp > tally.worst_ulp() - doubt_ulp) {
            error_ulp = tally.function_error(x, y);
            tally.offer(error_ulp, {x});
        }
        tally.count(error_ulp);
        const double step = value - std::exchange(value_before, value);
        const double true_step = truth - std::exchange(truth_before, truth);
        tally.falling_steps += step != 0 && step * true_step <= 0 ? 1 : 0;
        sum += y;
    }
    tally.output_sum = sum;
    return tally;
}

/// For an increasing function of a float, whether the results for this word and the next break
/// monotonicity.
bool falls_after(const Unit& unit, const Integer& word, const Integer& result) {
    const WordFormat& operand = *unit.operands[0].format;
    const Integer next = flma::low_bits<Integer>(word + 1, operand.bits());
    const Real before = unit.results[0].format->value(result);
    const Real after = unit.results[0].format->value(unit.evaluate({next})[0]);
    return operand.value(word).is_negative() ? before < after : after < before;
}

/// Uniform samples, in pairs of neighbours, give the histogram. Short runs across the digits'
/// boundaries and at the domain's ends count only towards the worst error and monotonicity, since
/// they would bias the histogram.
ErrorTally sampled_errors(const Unit& unit, const Domain& domain, Random random,
                          std::uint64_t count) {
    constexpr int boundary_run = 6; // a boundary is known to within two inputs
    ErrorTally tally(unit);
    const auto try_run = [&](const Integer& from, int length, bool uniform) {
        Integer x = std::clamp<Integer>(from, 0, domain.inputs - length);
        Integer previous = 0;
        for (int i = 0; i < length; ++i, ++x) {
            const Integer y = unit.evaluate({x})[0];
            const double error_ulp = tally.function_error(x, y);
            uniform ? tally.count(error_ulp) : void(++tally.boundary_inputs);
            tally.offer(error_ulp, {x});
            tally.falling_steps += y < std::exchange(previous, y) ? 1 : 0;
        }
    };
    for (const Integer& end : {Integer(0), domain.inputs}) try_run(end, 2, false);
    for (std::uint64_t i = 0; i < count; i += 2) {
        try_run(unit.typical(random)[0], i + 1 < count ? 2 : 1, true);
        if (i % 8 == 0) try_run(domain.boundary(random) - boundary_run / 2, boundary_run, false);
    }
    return tally;
}

/// The errors of any unit, on the valid operands among the input words in [first, end).
ErrorTally input_errors(const Unit& unit, std::uint64_t first, std::uint64_t end) {
    const Rows inputs = unit.valid_inputs(first, end);
    const Rows results = unit.model(inputs, 1);
    ErrorTally tally(unit);
    for (std::size_t row = 0; row < inputs.size(); ++row) {
        const Values operands = get_values(inputs[row], unit.operands);
        const Values result = get_values(results[row], unit.results);
        tally.judge({operands}, result);
        if (unit.reference.seams && falls_after(unit, operands[0], result[0]))
            ++tally.falling_steps;
    }
    return tally;
}

ErrorTally typical_errors(const Unit& unit, Random random, std::uint64_t count) {
    ErrorTally tally(unit);
    for (std::uint64_t i = 0; i < count; ++i) {
        const Operation operation = unit.typical_operation(random, unit.kind->terms());
        tally.judge(operation, unit.evaluate(operation.words));
        if (!unit.reference.seams) continue;
        // As in sampled_errors, corner cases count only towards the worst error.
        const Values awkward = unit.corner(random);
        ErrorTally one(unit);
        one.judge({awkward}, unit.evaluate(awkward));
        tally.offer(one.worst_ulp(), awkward);
        ++tally.boundary_inputs;
    }
    return tally;
}

/// Splits `total` items into pieces of `size`, and adds up what `piece` gives for each.
ErrorTally in_pieces(const Unit& unit, std::uint64_t total, std::uint64_t size, int jobs,
                     const std::function<ErrorTally(std::size_t index, std::uint64_t first,
                                                    std::uint64_t end)>& piece) {
    std::vector<ErrorTally> tallies(flma::divided_up(total, size), ErrorTally(unit));
    parallel_for(tallies.size(), jobs, [&](std::size_t i, int) {
        tallies[i] = piece(i, i * size, std::min(total, (i + 1) * size));
    });
    ErrorTally whole(unit);
    for (const ErrorTally& tally : tallies) whole.add(tally);
    return whole;
}

std::uint64_t falls_at_seams(const Unit& unit, int jobs) {
    constexpr std::size_t size = 4096;
    const std::vector<Integer> words = unit.reference.seams();
    return in_pieces(unit, words.size(), size, jobs,
                     [&](std::size_t, std::uint64_t first, std::uint64_t end) {
                         ErrorTally tally(unit);
                         for (std::size_t i = first; i < end; ++i)
                             if (falls_after(unit, words[i], unit.evaluate({words[i]})[0]))
                                 ++tally.falling_steps;
                         return tally;
                     })
        .falling_steps;
}

/// Explains an error that no unit can avoid: if the true result at the end of the domain is above
/// the largest output word, the error there is at least the gap between the two.
std::optional<std::string> floor_advice(const Unit& unit, double max_ulp) {
    if (!unit.reference.domain) return std::nullopt;
    const Integer last = unit.reference.domain->inputs - 1;
    const WordFormat& result = *unit.results[0].format;
    const Real truth = unit.reference.function({unit.operands[0].format->value(last).with_precision(
        flma::working_precision(std::max(unit.operands[0].width, result.bits())))});
    const double floor_ulp =
        result.largest() < truth ? result.error_ulp(result.largest(), truth) : 0;
    if (floor_ulp < max_ulp) return std::nullopt;
    return fmt::format("no unit of these widths can go below {:.2f} ulp, since at the last input, "
                       "{}, the true result lies that far above the largest word of y; a --max-ulp "
                       "above that floor gives a smaller unit",
                       floor_ulp, describe(unit.operands, {last}));
}

std::optional<std::string> promise_warning(const Unit& unit, const AccuracyReport& accuracy) {
    const Reference& reference = unit.reference;
    std::vector<std::string> faults;
    std::string advice = reference.advice;
    if (reference.max_ulp && accuracy.max_ulp >= *reference.max_ulp) {
        faults.push_back(fmt::format("misses {} ulp (it is off by up to {:.4g} ulp)",
                                     *reference.max_ulp, accuracy.max_ulp));
        advice = floor_advice(unit, *reference.max_ulp).value_or(advice);
    }
    if (const auto falls = accuracy.falling_steps.value_or(0); falls > 0 && reference.monotonic)
        faults.push_back(fmt::format("is not monotonic (it falls {} times)", falls));
    if (faults.empty()) return std::nullopt;
    return fmt::format("with these parameters {} {}{}{}", unit.name, join(faults, " and "),
                       advice.empty() ? "" : "; ", advice);
}

} // namespace

bool is_exhaustive(const Unit& unit, const AccuracyOptions& options) {
    // MPFR takes microseconds for each input, so without a quicker reference a run tries all only
    // if they are few.
    const std::size_t bits = total_width(unit.operands);
    return !unit.kind->accumulates() && bits <= max_exhaustive_bits &&
           (unit.reference.domain || options.every_input ||
            (unit.reference.seams && bits <= widest_tried_float) ||
            std::uint64_t{1} << bits <= options.samples);
}

std::optional<AccuracyReport> measure_accuracy(const Unit& unit, const AccuracyOptions& options) {
    if (!unit.reference.function) return std::nullopt;
    const std::optional<Domain>& domain = unit.reference.domain;
    const bool exhaustive = is_exhaustive(unit, options);
    const std::uint64_t total =
        exhaustive ? unit.inputs_end()
                   : std::max<std::uint64_t>(1, options.samples / unit.kind->terms());
    // Each piece has a seed of its own, so the samples depend on this size and not on the threads.
    const std::uint64_t size =
        exhaustive
            ? 1 << 16
            : std::max<std::uint64_t>(unit.kind->accumulates() ? 16 : 1024, total / 4096 * 2);
    const ErrorTally whole =
        in_pieces(unit, total, size, options.jobs,
                  [&](std::size_t index, std::uint64_t first, std::uint64_t end) {
                      if (exhaustive)
                          return domain ? consecutive_errors(unit, first, end)
                                        : input_errors(unit, first, end);
                      const Random random(options.seed, index);
                      return domain ? sampled_errors(unit, *domain, random, end - first)
                                    : typical_errors(unit, random, end - first);
                  });
    AccuracyReport report = whole.report();
    report.exhaustive = exhaustive;
    report.source =
        exhaustive ? "every input" : fmt::format("random operands, seed {}", options.seed);
    if (!exhaustive) report.bound_ulp = unit.reference.proved_ulp;
    if (domain || unit.reference.seams)
        report.falling_steps =
            domain || exhaustive ? whole.falling_steps : falls_at_seams(unit, options.jobs);
    if (!domain) return report;
    if (exhaustive) report.output_sum = whole.output_sum.get_str();
    if (exhaustive && doubles_suffice(unit))
        report.reference = "double precision, and MPFR for close calls";
    return report;
}

std::optional<AccuracyReport> measure_accuracy(const Unit& unit, const Operations& operations,
                                               const std::string& file, int jobs) {
    if (!unit.reference.function) return std::nullopt;
    constexpr std::size_t size = 256;
    AccuracyReport report =
        in_pieces(unit, operations.size(), size, jobs,
                  [&](std::size_t, std::uint64_t first, std::uint64_t end) {
                      ErrorTally tally(unit);
                      for (std::size_t at = first; at < end; ++at) {
                          const Operation operation = operations[at];
                          tally.judge(operation, unit.evaluate(operation.words));
                      }
                      return tally;
                  })
            .report();
    report.source = "vectors from " + quote(file);
    return report;
}

std::vector<std::string> accuracy_warnings(const Unit& unit, const AccuracyReport& accuracy) {
    std::vector<std::string> warnings;
    if (const auto warning = promise_warning(unit, accuracy)) warnings.push_back(*warning);
    const auto share = [&](std::optional<std::uint64_t> count) {
        return fmt::format("{} of {} {}", with_separators(count.value_or(0)),
                           with_separators(accuracy.operations()), accuracy.counted());
    };
    if (accuracy.failed > 0U)
        warnings.push_back(fmt::format(
            "{} overflowed or gave NaN, though their true results are in range, and the error "
            "figures leave them out; {}",
            share(accuracy.failed),
            unit.reference.overflow_advice.empty() ? "the first is " + accuracy.failed_input
                                                   : unit.reference.overflow_advice));
    if (accuracy.out_of_range > 0U && accuracy.of_vectors)
        warnings.push_back(
            fmt::format("the true sums of {} are too large for the result's format, "
                        "and the error figures leave them out; give a wider --result",
                        share(accuracy.out_of_range)));
    return warnings;
}

} // namespace flmagen
