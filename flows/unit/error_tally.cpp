#include "flows/unit/error_tally.hpp"

#include <fmt/format.h>

#include <climits>
#include <cmath>
#include <numeric>

namespace flmagen {
namespace {

using Reach = WordFormat::Reach;

constexpr int bins_per_ulp = AccuracyReport::bins_per_ulp;
/// The reference function is evaluated with this many guard bits beyond the unit's widest port.
constexpr int function_guard_bits = 64;

bool is_number(const Real& x) { return !x.is_nan() && !x.is_infinite(); }

/// Whether the unrounded number is known at least as precisely as the word that it was rounded to.
/// A number from a file has only a double's range and precision, with no further random bits.
bool stands_for(const RandomReal& real, const WordFormat& format) {
    return std::isnormal(real.value) &&
           (real.tail_seed != 0 || format.fraction_bits() < double_fraction_bits);
}

/// Sums at a precision high enough that no small term is absorbed by a larger one.
Real exact_sum(const std::vector<Real>& terms) {
    long least = LONG_MAX;
    long most = LONG_MIN;
    for (const Real& term : terms) {
        if (term.is_zero() || !is_number(term)) continue;
        least = std::min(least, term.exponent());
        most = std::max(most, term.exponent());
    }
    Real sum(0.0, terms[0].precision() + (least < most ? static_cast<int>(most - least) : 0));
    for (const Real& term : terms) sum = sum + term;
    return sum;
}

} // namespace

ErrorTally::Truth ErrorTally::truth_of(const Values& operands,
                                       const std::vector<RandomReal>& reals) const {
    const std::vector<PortSpec>& ports = unit_->operands;
    const bool vector = unit_->kind->accumulates();
    std::vector<Real> terms;
    std::vector<Real> term(ports.size());
    for (std::size_t first = 0; first < operands.size(); first += ports.size()) {
        for (std::size_t i = 0; i < ports.size(); ++i) {
            const WordFormat& format = *ports[i].format;
            const Integer& word = operands[first + i];
            const bool known = !reals.empty() && stands_for(reals[first + i], format);
            term[i] = (known    ? reals[first + i].for_words_of(format.fraction_bits())
                       : vector ? format.quick_value(word)
                                : format.value(word))
                          .with_precision(flma::working_precision(
                              std::max(ports[i].width, unit_->results[0].width)));
        }
        terms.push_back(unit_->reference.function(term));
    }
    if (!vector) return {terms[0]};
    Truth truth{exact_sum(terms)};
    for (const Real& product : terms) {
        const Real short_term = product.with_precision(53);
        truth.norm_squared = truth.norm_squared + short_term * short_term;
    }
    return truth;
}

ErrorTally::Verdict ErrorTally::verdict(const Truth& truth, const Real& value,
                                        bool overflow) const {
    const WordFormat& format = *unit_->results[0].format;
    const Real& exact = truth.value;
    if (!format.has_exponent()) {
        if (!is_number(exact)) return Verdict::special;
        if (!overflow) return Verdict::measured;
        return format.reach(exact) == Reach::within ? Verdict::failed : Verdict::out_of_range;
    }
    // Whether the result is what the format gives for a number that it cannot hold, such as
    // infinity or its largest value.
    const auto is_word_of = [&](const Real& number) {
        const Real expected = format.value(format.nearest(number).value_or(0));
        return overflow ||
               (expected.is_nan() ? value.is_nan()
                                  : !value.is_nan() && !(value < expected) && !(expected < value));
    };
    if (!is_number(exact)) return is_word_of(exact) ? Verdict::special : Verdict::failed;
    // A result next to an end of the range may be rounded across it by an ordinary error.
    const Real margin = ldexp(exact, -format.fraction_bits());
    if (const Real above = exact + margin;
        format.reach(above) == Reach::too_large && is_word_of(above) &&
        (!is_number(value) || format.reach(exact) != Reach::within))
        return Verdict::out_of_range;
    if (overflow || !is_number(value)) return Verdict::failed;
    // A vector whose sum is zero, or is flushed, still has an rms error.
    if (!value.is_zero() || unit_->kind->accumulates()) return Verdict::measured;
    if (exact.is_zero()) return Verdict::special;
    return format.reach(exact - margin) == Reach::too_small ? Verdict::out_of_range
                                                            : Verdict::measured;
}

void ErrorTally::judge(const Operation& operation, const Values& results) {
    const Values& operands = operation.words;
    const WordFormat& format = *unit_->results[0].format;
    const Truth truth = truth_of(operands);
    const Real value = format.value(results[0]);
    switch (verdict(truth, value, results.size() > 1 && results[1] != 0)) {
    case Verdict::special: ++special_; return;
    case Verdict::out_of_range: ++out_of_range_; return;
    case Verdict::failed:
        if (failed_++ == 0) failed_input_ = operands;
        return;
    case Verdict::measured: break;
    }
    if (unit_->kind->accumulates()) count_vector(operation, truth, value);
    const bool flushed = value.is_zero() && format.reach(truth.value) == Reach::too_small;
    const double error_ulp = flushed ? 0 : format.error_ulp(value, truth.value);
    count(error_ulp);
    offer(error_ulp, operands);
}

void ErrorTally::count_vector(const Operation& operation, const Truth& truth, const Real& value) {
    const auto squared_error = [&](const Truth& of) {
        return ((value - of.value) * (value - of.value) / of.norm_squared).to_double();
    };
    if (!truth.norm_squared.is_zero()) {
        squared_errors_ += std::ldexp(squared_error(truth), 2 * unit_->reference.rms_bits);
        ++vectors_;
    }
    if (const Truth before = truth_of(operation.words, operation.reals);
        !before.norm_squared.is_zero()) {
        total_squared_errors_ += squared_error(before);
        ++total_vectors_;
    }
}

double ErrorTally::function_error(const Integer& x, const Integer& y) const {
    const PortSpec& operand = unit_->operands[0];
    const PortSpec& result = unit_->results[0];
    const int precision = std::max(operand.width, result.width) + function_guard_bits;
    return result.format->error_ulp(
        result.format->value(y),
        unit_->reference.function({operand.format->value(x).with_precision(precision)}));
}

// A bin includes its upper edge, so that an error of just half an ulp counts as well rounded.
void ErrorTally::count(double error_ulp) {
    const auto last = static_cast<double>(histogram_.size() - 1);
    ++histogram_[static_cast<std::size_t>(
        std::clamp(std::ceil(bins_per_ulp * error_ulp) - 1, 0.0, last))];
}

void ErrorTally::offer(double error_ulp, const Values& operands) {
    if (error_ulp <= worst_ulp_) return;
    worst_ulp_ = error_ulp;
    worst_input_ = operands;
}

void ErrorTally::add(const ErrorTally& other) {
    offer(other.worst_ulp_, other.worst_input_);
    for (std::size_t i = 0; i < histogram_.size(); ++i) histogram_[i] += other.histogram_[i];
    falling_steps += other.falling_steps;
    boundary_inputs += other.boundary_inputs;
    output_sum += other.output_sum;
    special_ += other.special_;
    out_of_range_ += other.out_of_range_;
    if (failed_ == 0) failed_input_ = other.failed_input_;
    failed_ += other.failed_;
    squared_errors_ += other.squared_errors_;
    vectors_ += other.vectors_;
    total_squared_errors_ += other.total_squared_errors_;
    total_vectors_ += other.total_vectors_;
}

std::string ErrorTally::describe_operation(const Values& operands) const {
    if (operands.empty()) return "";
    return unit_->kind->accumulates()
               ? fmt::format("a vector of {} terms", operands.size() / unit_->operands.size())
               : describe(unit_->operands, operands);
}

AccuracyReport ErrorTally::report() const {
    AccuracyReport report;
    // An error past a double's range would be lost in JSON, which has no infinity.
    report.max_ulp = std::clamp(worst_ulp_, 0.0, std::numeric_limits<double>::max());
    report.worst_input = describe_operation(worst_input_);
    if (vectors_ > 0) report.rms_error = std::sqrt(squared_errors_ / static_cast<double>(vectors_));
    if (total_vectors_ > 0)
        report.total_rms_error =
            std::sqrt(total_squared_errors_ / static_cast<double>(total_vectors_));
    report.histogram.assign(histogram_.begin(), histogram_.end());
    report.inputs = std::accumulate(histogram_.begin(), histogram_.end(), std::uint64_t{0});
    report.misrounded =
        std::accumulate(histogram_.begin() + bins_per_ulp / 2, histogram_.end(), std::uint64_t{0});
    report.special = special_;
    report.out_of_range = out_of_range_;
    report.failed = failed_;
    report.failed_input = describe_operation(failed_input_);
    report.of_vectors = unit_->kind->accumulates();
    if (boundary_inputs > 0) report.boundary_inputs = boundary_inputs;
    report.reference = report.of_vectors ? "MPFR, with narrow log words read as doubles" : "MPFR";
    return report;
}

} // namespace flmagen
