#include "flows/unit/accuracy.hpp"

#include "base/error.hpp"
#include "base/parallel.hpp"
#include "base/text.hpp"

#include <cmath>
#include <numbers>
#include <numeric>

namespace flmagen {
namespace {

using flma::Real;

constexpr std::size_t histogram_bins = 17;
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

    /// A bin includes its upper edge, so that an error of just half an ulp counts as well rounded.
    void count(double error_ulp) {
        ++histogram[static_cast<std::size_t>(
            std::clamp(std::ceil(8 * error_ulp) - 1, 0.0, histogram_bins - 1.0))];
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

ErrorTally consecutive_errors(const Unit& unit, flma::Function function, std::uint64_t first,
                              std::uint64_t end) {
    const std::uint64_t from = first == 0 ? 0 : first - 1;
    const PortSpec& result = unit.results[0];
    ErrorTally tally;
    if (!unit.fast_model || result.layout.F > max_double_y_bits) {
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

/// In units of the result's last place; for a log word, in steps of its fraction. Nothing where the
/// result has no last place, as when it has overflowed or been flushed.
std::optional<double> operation_error(const Unit& unit, const Values& operands) {
    const PortSpec& result = unit.results[0];
    std::vector<Real> reals;
    for (std::size_t i = 0; i < operands.size(); ++i) {
        const PortSpec& port = unit.operands[i % unit.operands.size()];
        reals.push_back(
            port.value(operands[i]).with_precision(flma::working_precision(port.width)));
    }
    const Real truth = unit.truth(reals);
    const Values results = unit.model(operands);
    if (results.size() > 1 && results[1] != 0) return std::nullopt;
    const Real value = result.value(results[0]);
    if (truth.is_nan() || truth.is_infinite() || value.is_nan() || value.is_infinite())
        return std::nullopt;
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

/// On typical operands, or without `random` on the valid ones among these input words.
ErrorTally operation_errors(const Unit& unit, std::optional<Random> random, std::uint64_t first,
                            std::uint64_t end) {
    ErrorTally tally;
    for (std::uint64_t word = first; word < end; ++word) {
        const Values operands = random ? unit.typical_operation(*random, unit.kind->terms())
                                       : get_values({&word, 1}, unit.operands);
        if (!unit.accepts(operands)) continue;
        const std::optional<double> error_ulp = operation_error(unit, operands);
        if (!error_ulp) continue;
        tally.count(*error_ulp);
        tally.offer(*error_ulp, operands);
    }
    return tally;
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
    ErrorTally whole;
    for (const ErrorTally& tally : tallies) whole.add(tally);
    if (whole.worst_input.empty()) return std::nullopt;

    AccuracyReport report;
    report.max_ulp = whole.worst_ulp;
    report.worst_input = vectors ? fmt::format("a vector of {} terms", unit.kind->terms())
                                 : describe(unit.operands, whole.worst_input);
    report.histogram.assign(whole.histogram.begin(), whole.histogram.end());
    report.inputs =
        std::accumulate(whole.histogram.begin(), whole.histogram.end(), std::uint64_t{0});
    report.misrounded =
        std::accumulate(whole.histogram.begin() + 4, whole.histogram.end(), std::uint64_t{0});
    report.exhaustive = exhaustive;
    if (whole.boundary_inputs > 0) report.boundary_inputs = whole.boundary_inputs;
    report.reference = exhaustive && unit.elementary && unit.fast_model &&
                               unit.results[0].layout.F <= max_double_y_bits
                           ? "double precision, and MPFR for close calls"
                           : "MPFR";
    if (unit.elementary) report.falling_steps = whole.falling_steps;
    if (exhaustive && unit.elementary) report.output_sum = whole.output_sum.get_str();
    return report;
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
