#include "flows/unit/accuracy.hpp"

#include "base/error.hpp"
#include "base/parallel.hpp"
#include "base/text.hpp"
#include "flma/conversion.hpp"

#include <cmath>
#include <numbers>
#include <numeric>

namespace flmagen {
namespace {

using flma::Real;

constexpr int bins_per_ulp = AccuracyReport::bins_per_ulp;
/// Up to 2 ulp, and one for all that is larger.
constexpr std::size_t histogram_bins = 2 * bins_per_ulp + 1;
constexpr int max_double_y_bits = 32;
/// A double's exp and log are good to an ulp of their own, so to 2^-19 of ours. Errors that come
/// closer than this to a bin's edge, or to the worst so far, are worked out again with MPFR.
constexpr double doubt_ulp = 1e-5;

struct ErrorTally {
    double worst_ulp = -1;
    Values worst_input;
    std::array<std::uint64_t, histogram_bins> histogram{};
    std::uint64_t falling_steps = 0;
    std::uint64_t boundary_inputs = 0;
    Integer output_sum = 0;
    double squared_errors = 0; ///< Of vectors, as rms_error counts them.
    std::uint64_t vectors = 0;

    /// A bin includes its upper edge, so that an error of just half an ulp counts as well rounded.
    void count(double error_ulp) {
        ++histogram[static_cast<std::size_t>(
            std::clamp(std::ceil(bins_per_ulp * error_ulp) - 1, 0.0, histogram_bins - 1.0))];
    }
    void offer(double error_ulp, const Values& input) {
        if (error_ulp <= worst_ulp) return;
        worst_ulp = error_ulp;
        worst_input = input;
    }
    void add(const ErrorTally& other) {
        offer(other.worst_ulp, other.worst_input);
        for (std::size_t i = 0; i < histogram_bins; ++i) histogram[i] += other.histogram[i];
        falling_steps += other.falling_steps;
        boundary_inputs += other.boundary_inputs;
        output_sum += other.output_sum;
        squared_errors += other.squared_errors;
        vectors += other.vectors;
    }
};

double elementary_error(const Unit& unit, flma::Function function, const Integer& x,
                        const Integer& y) {
    const PortSpec& result = unit.results[0];
    const Real operand = unit.operands[0].value(x).with_precision(
        std::max(unit.operands[0].width, result.width) + 64);
    const bool binary = unit.elementary->base == flma::Base::two;
    const Real truth = function == flma::Function::exp ? (binary ? exp2(operand) : exp(operand))
                                                       : (binary ? log2(operand) : log(operand));
    const Real error_ulp = ldexp(abs(result.value(y) - truth), result.layout.F);
    return error_ulp < Real(1.0, 53) ? std::min(error_ulp.to_double(), std::nextafter(1.0, 0.0))
                                     : error_ulp.to_double();
}

/// Whether a double can judge the unit's consecutive inputs, with MPFR only for close calls.
bool doubles_suffice(const Unit& unit) {
    return unit.fast_model && unit.results[0].layout.F <= max_double_y_bits;
}

ErrorTally consecutive_errors(const Unit& unit, flma::Function function, std::uint64_t first,
                              std::uint64_t end) {
    const std::uint64_t from = first == 0 ? 0 : first - 1;
    const PortSpec& result = unit.results[0];
    ErrorTally tally;
    if (!doubles_suffice(unit)) {
        Integer previous = unit.model({from})[0];
        for (std::uint64_t x = first; x < end; ++x) {
            const Integer y = unit.model({x})[0];
            const double error_ulp = elementary_error(unit, function, x, y);
            tally.count(error_ulp);
            tally.offer(error_ulp, {x});
            tally.falling_steps += y < std::exchange(previous, y) ? 1 : 0;
            tally.output_sum += y;
        }
        return tally;
    }
    std::vector<std::uint64_t> ys(end - from);
    std::iota(ys.begin(), ys.end(), from);
    unit.fast_model(ys);
    const double step = std::ldexp(1.0, -unit.operands[0].layout.F);
    const double scale = std::ldexp(1.0, result.layout.F);
    const double ln_base = unit.elementary->base == flma::Base::two ? std::numbers::ln2 : 1;
    std::uint64_t sum = 0;
    for (std::uint64_t x = first; x < end; ++x) {
        const std::uint64_t y = ys[x - from];
        const double operand = static_cast<double>(x) * step;
        const double truth = function == flma::Function::exp
                                 ? std::exp(operand * ln_base) - (result.hidden_one ? 1 : 0)
                                 : std::log(1 + operand) / ln_base;
        double error_ulp = std::abs(static_cast<double>(y) - scale * truth);
        if (std::abs(error_ulp - 0.5) < doubt_ulp || error_ulp > tally.worst_ulp - doubt_ulp) {
            error_ulp = elementary_error(unit, function, x, y);
            tally.offer(error_ulp, {x});
        }
        tally.count(error_ulp);
        tally.falling_steps += x > from && y < ys[x - from - 1] ? 1 : 0;
        sum += y;
    }
    tally.output_sum = sum;
    return tally;
}

/// Uniform inputs, in pairs of neighbours, give the shares. Runs across the digits' boundaries and
/// at the domain's ends add to the worst error and the falling steps, and would bias the rest.
ErrorTally sampled_errors(const Unit& unit, const Elementary& elementary, Random random,
                          std::uint64_t count) {
    constexpr int boundary_run = 6; // a boundary is known to within two inputs
    ErrorTally tally;
    const auto try_run = [&](const Integer& from, int length, bool uniform) {
        Integer x = std::clamp<Integer>(from, 0, elementary.inputs - length);
        Integer previous = 0;
        for (int i = 0; i < length; ++i, ++x) {
            const Integer y = unit.model({x})[0];
            const double error_ulp = elementary_error(unit, elementary.function, x, y);
            uniform ? tally.count(error_ulp) : void(++tally.boundary_inputs);
            tally.offer(error_ulp, {x});
            tally.falling_steps += y < std::exchange(previous, y) ? 1 : 0;
        }
    };
    for (const Integer& end : {Integer(0), elementary.inputs}) try_run(end, 2, false);
    for (std::uint64_t i = 0; i < count; i += 2) {
        try_run(unit.typical(random)[0], i + 1 < count ? 2 : 1, true);
        if (i % 8 == 0)
            try_run(elementary.boundary(random) - boundary_run / 2, boundary_run, false);
    }
    return tally;
}

/// A word's value. A double does for a narrow log word in a vector, and is far quicker than MPFR.
Real operand_value(const PortSpec& port, const Integer& word, bool in_vector) {
    constexpr int most_exponent_bits = 10;
    const bool narrow = in_vector && port.kind == PortSpec::Kind::logarithmic &&
                        port.layout.F <= max_double_y_bits && port.layout.E <= most_exponent_bits;
    const int precision = flma::working_precision(port.width);
    return narrow ? Real(flma::log_to_double(port.layout, word), precision)
                  : port.value(word).with_precision(precision);
}

/// In units of the result's last place; for a log word, in steps of its fraction. Nothing where the
/// result has no last place, as when it has been flushed.
std::optional<double> error_in_ulp(const PortSpec& result, const Real& value, const Real& truth) {
    if (!result.holds_reals())
        return ldexp(abs(value - truth), result.kind == PortSpec::Kind::fixed ? result.layout.F : 0)
            .to_double();
    if (truth.is_zero() || (value.is_zero() && truth.exponent() < 1 - result.layout.bias()))
        return std::nullopt;
    if (result.kind == PortSpec::Kind::floating)
        return ldexp(abs(value - truth), result.layout.F - truth.exponent()).to_double();
    return ldexp(value.is_negative() == truth.is_negative() && !value.is_zero()
                     ? abs(log(value / truth))
                     : abs((value - truth) / truth),
                 result.layout.F)
        .to_double();
}

/// Leaves out results that have overflowed.
void tally_operation(const Unit& unit, const Values& operands, ErrorTally& tally) {
    const PortSpec& result = unit.results[0];
    const bool vector = unit.kind->accumulates();
    std::vector<Real> reals;
    for (std::size_t i = 0; i < operands.size(); ++i)
        reals.push_back(
            operand_value(unit.operands[i % unit.operands.size()], operands[i], vector));
    const Real truth = unit.truth(reals);
    const Values results = unit.model(operands);
    if (results.size() > 1 && results[1] != 0) return;
    const Real value = result.value(results[0]);
    if (truth.is_nan() || truth.is_infinite() || value.is_nan() || value.is_infinite()) return;
    Real norm_squared;
    for (std::size_t i = 0; vector && i < reals.size(); i += 2) {
        const Real product = reals[i].with_precision(53) * reals[i + 1].with_precision(53);
        norm_squared = norm_squared + product * product;
    }
    if (!norm_squared.is_zero()) {
        tally.squared_errors +=
            ldexp((value - truth) * (value - truth) / norm_squared, 2L * result.layout.F)
                .to_double();
        ++tally.vectors;
    }
    const std::optional<double> error_ulp = error_in_ulp(result, value, truth);
    // A vector whose sum is zero, or is flushed, still has an rms error.
    if (!error_ulp && norm_squared.is_zero()) return;
    tally.count(error_ulp.value_or(0));
    tally.offer(error_ulp.value_or(0), operands);
}

/// On typical operands, or without `random` on the valid ones among these input words.
ErrorTally operation_errors(const Unit& unit, std::optional<Random> random, std::uint64_t first,
                            std::uint64_t end) {
    ErrorTally tally;
    for (std::uint64_t word = first; word < end; ++word) {
        const Values operands = random ? unit.typical_operation(*random, unit.kind->terms())
                                       : get_values({&word, 1}, unit.operands);
        if (unit.accepts(operands)) tally_operation(unit, operands, tally);
    }
    return tally;
}

ErrorTally merged(const std::vector<ErrorTally>& tallies) {
    ErrorTally whole;
    for (const ErrorTally& tally : tallies) whole.add(tally);
    return whole;
}

std::optional<AccuracyReport> report_of(const Unit& unit, const ErrorTally& whole) {
    if (whole.worst_input.empty()) return std::nullopt;
    AccuracyReport report;
    report.max_ulp = whole.worst_ulp;
    report.worst_input =
        unit.kind->accumulates()
            ? fmt::format("a vector of {} terms", whole.worst_input.size() / unit.operands.size())
            : describe(unit.operands, whole.worst_input);
    if (whole.vectors > 0)
        report.rms_error = std::sqrt(whole.squared_errors / static_cast<double>(whole.vectors));
    report.histogram.assign(whole.histogram.begin(), whole.histogram.end());
    report.inputs =
        std::accumulate(whole.histogram.begin(), whole.histogram.end(), std::uint64_t{0});
    report.misrounded = std::accumulate(whole.histogram.begin() + bins_per_ulp / 2,
                                        whole.histogram.end(), std::uint64_t{0});
    if (whole.boundary_inputs > 0) report.boundary_inputs = whole.boundary_inputs;
    report.reference = whole.vectors > 0 ? "MPFR, with narrow log words read as doubles" : "MPFR";
    return report;
}

} // namespace

std::optional<AccuracyReport> measure_accuracy(const Unit& unit, const AccuracyOptions& options) {
    if (!unit.elementary && !unit.truth) return std::nullopt;
    // MPFR takes microseconds for each input of the other units, so a run tries all only if they
    // are few.
    const std::size_t bits = total_width(unit.operands);
    const bool vectors = unit.kind->accumulates();
    const bool exhaustive =
        !vectors && bits <= max_exhaustive_bits &&
        (unit.elementary || options.every_input || std::uint64_t{1} << bits <= options.samples);
    const std::uint64_t total =
        !exhaustive       ? std::max<std::uint64_t>(1, options.samples / unit.kind->terms())
        : unit.elementary ? unit.elementary->inputs.get_ui()
                          : std::uint64_t{1} << bits;
    // Each piece has a seed of its own, so the samples depend on this size and not on the threads.
    const std::uint64_t size =
        exhaustive ? 1 << 16 : std::max<std::uint64_t>(vectors ? 16 : 1024, total / 4096 * 2);
    std::vector<ErrorTally> tallies((total + size - 1) / size);
    parallel_for(tallies.size(), options.jobs, [&](std::size_t i, int) {
        const std::uint64_t end = std::min(total, (i + 1) * size);
        if (!unit.elementary)
            tallies[i] = operation_errors(
                unit, exhaustive ? std::nullopt : std::optional(Random(options.seed, i)), i * size,
                end);
        else if (exhaustive)
            tallies[i] = consecutive_errors(unit, unit.elementary->function, i * size, end);
        else
            tallies[i] =
                sampled_errors(unit, *unit.elementary, Random(options.seed, i), end - i * size);
    });
    const ErrorTally whole = merged(tallies);
    std::optional<AccuracyReport> report = report_of(unit, whole);
    if (!report) return report;
    report->exhaustive = exhaustive;
    if (exhaustive && unit.elementary && doubles_suffice(unit))
        report->reference = "double precision, and MPFR for close calls";
    if (!unit.elementary) return report;
    report->falling_steps = whole.falling_steps;
    if (exhaustive) report->output_sum = whole.output_sum.get_str();
    return report;
}

std::optional<AccuracyReport> measure_accuracy(const Unit& unit, const Operations& operations,
                                               int jobs) {
    if (!unit.elementary && !unit.truth) return std::nullopt;
    constexpr std::size_t size = 256;
    std::vector<ErrorTally> tallies((operations.size() + size - 1) / size);
    parallel_for(tallies.size(), jobs, [&](std::size_t i, int) {
        for (std::size_t at = i * size; at < std::min((i + 1) * size, operations.size()); ++at) {
            const Values operands = operations[at];
            if (!unit.elementary) {
                tally_operation(unit, operands, tallies[i]);
                continue;
            }
            const double error_ulp = elementary_error(unit, unit.elementary->function, operands[0],
                                                      unit.model(operands)[0]);
            tallies[i].count(error_ulp);
            tallies[i].offer(error_ulp, operands);
        }
    });
    return report_of(unit, merged(tallies));
}

std::optional<std::string> accuracy_warning(const Unit& unit, const AccuracyReport& accuracy) {
    if (!unit.elementary) return std::nullopt;
    std::vector<std::string> faults;
    if (accuracy.max_ulp >= unit.elementary->max_ulp)
        faults.push_back(fmt::format("misses {} ulp (it is off by up to {:.4g} ulp)",
                                     unit.elementary->max_ulp, accuracy.max_ulp));
    if (const auto falls = accuracy.falling_steps.value_or(0);
        falls > 0 && unit.elementary->monotonic)
        faults.push_back(fmt::format("is not monotonic (it falls {} times)", falls));
    if (faults.empty()) return std::nullopt;
    return fmt::format("with these parameters {} {}; leave them out to have them derived",
                       unit.name, join(faults, " and "));
}

} // namespace flmagen
