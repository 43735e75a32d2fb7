#include "flma/conversion.hpp"

#include <cmath>
#include <limits>
#include <numbers>

namespace flma {
namespace {

/// An exponent that is outside every layout's range, but still fits in an int.
constexpr long far_exponent = 100'000;

Fields<Integer> classify(Layout layout, const Real& value) {
    if (value.is_nan()) return {Class::nan};
    if (value.is_infinite() || value.is_zero())
        return {value.is_zero() ? Class::zero : Class::infinite, value.is_negative()};
    return {Class::finite, value.is_negative(),
            layout.bias() +
                static_cast<int>(std::clamp(value.exponent(), -far_exponent, far_exponent))};
}

Real scaled(Layout layout, const Fields<Integer>& fields, Real significand) {
    if (fields.kind == Class::zero) significand = Real(0.0, significand.precision());
    if (fields.kind == Class::infinite) significand = Real(HUGE_VAL, significand.precision());
    if (fields.kind == Class::nan) return {std::numeric_limits<double>::quiet_NaN(), 53};
    return ldexp(fields.negative ? -significand : significand, fields.exponent - layout.bias());
}

/// Rounds to the nearest log word. If `trusted_bits` is given, the logarithm is first rounded to
/// that many bits below the fraction's last bit.
Integer rounded_log(Layout layout, const Real& value, std::optional<int> trusted_bits) {
    Fields<Integer> fields = classify(layout, value);
    if (fields.kind != Class::finite) return pack(layout, fields);
    const int precision = std::max(working_precision(layout.F), value.precision() + 64);
    const Real significand = ldexp(abs(value), -value.exponent()).with_precision(precision);
    const bool binary = layout.base == Base::two;
    Real steps = ldexp(binary ? log2(significand) : log(significand), layout.F);
    if (trusted_bits)
        steps = ldexp(Real(ldexp(steps, *trusted_bits).nearest(), precision), -*trusted_bits);
    // The largest fraction, K - 1, is followed by the next power of two. In base e that gap is not
    // exactly one step, so its midpoint is computed separately.
    const Real octave = ldexp(binary ? Real(1.0, precision) : ln2(precision), layout.F);
    const Integer last = octave.nearest() - 1;
    const Real past_tie = ldexp(steps, 1) - octave - Real(last, precision);
    const bool carry = !past_tie.is_negative(); // only base 2 has a tie there, and `last` is odd
    fields.exponent += int{carry};
    fields.fraction = carry ? Integer(0) : std::min(steps.nearest(), last);
    return pack(layout, fields);
}

/// The value of a log word, with the working precision for results of `bits` bits.
Real value_to(Layout layout, const Integer& word, int bits) {
    const Fields<Integer> fields = unpack(layout, word);
    const Real fraction =
        ldexp(Real(fields.fraction, working_precision(std::max(bits, 53))), -layout.F);
    return scaled(layout, fields, layout.base == Base::two ? exp2(fraction) : exp(fraction));
}

} // namespace

Integer float_word(Layout layout, const Real& value) {
    const Real rounded = value.with_precision(layout.F + 1);
    Fields<Integer> fields = classify(layout, rounded);
    if (fields.kind == Class::finite)
        fields.fraction =
            low_bits(ldexp(abs(rounded), layout.F - rounded.exponent()).nearest(), layout.F);
    return pack(layout, fields);
}

Real float_value(Layout layout, const Integer& word) {
    const Fields<Integer> fields = unpack(layout, word);
    return scaled(
        layout, fields,
        ldexp(Real(Integer(fields.fraction + power_of_two(layout.F)), layout.F + 1), -layout.F));
}

Integer log_word(Layout layout, const Real& value) { return rounded_log(layout, value, {}); }

Integer log_word(Layout layout, double value) {
    const std::optional<std::int64_t> quick = quick_log_word(layout, value);
    return quick ? convert<Integer>(*quick) : log_word(layout, Real(value, 53));
}

std::optional<std::int64_t> quick_log_word(Layout layout, double value) {
    constexpr int most_fraction_bits = 32;
    // The closest that a value may lie to a tie, in steps of the fraction. A double's logarithm is
    // accurate to 1e-6 of a step.
    constexpr double doubt = 1e-4;
    if (layout.F > most_fraction_bits || !std::isfinite(value)) return std::nullopt;
    Fields<std::int64_t> fields{Class::zero, std::signbit(value)};
    if (value == 0) return pack(layout, fields);
    const double significand = 2 * std::frexp(std::abs(value), &fields.exponent);
    const double scale = static_cast<double>(power_of_two<std::int64_t>(layout.F)) /
                         (layout.base == Base::two ? std::numbers::ln2 : 1);
    const double steps = scale * std::log(significand);
    const double octave = scale * std::numbers::ln2;
    const double last = std::nearbyint(octave) - 1;
    const double below = std::min(std::floor(steps), last);
    const double tie = below == last ? (last + octave) / 2 : below + 0.5;
    if (std::abs(steps - tie) < doubt) return std::nullopt;
    const bool carry = steps > tie && below == last;
    fields.kind = Class::finite;
    fields.exponent += layout.bias() - 1 + int{carry};
    fields.fraction = carry ? 0 : static_cast<std::int64_t>(below) + int{steps > tie};
    return pack(layout, fields);
}

Integer log_word_of_result(Layout layout, const Real& result) {
    // A power magnifies its operands' errors by up to 2^F, and by up to the largest exponent.
    constexpr int spare_bits = 48;
    return rounded_log(layout, result, result.precision() - 2 * layout.F - spare_bits);
}

Integer converted_log_word(Layout from, const Integer& word, Layout to) {
    return log_word_of_result(to, value_to(from, word, std::max(from.F, to.F)));
}

Real log_value(Layout layout, const Integer& word) { return value_to(layout, word, layout.F); }

double log_to_double(Layout layout, const Integer& word) {
    using Wide = std::numeric_limits<long double>;
    const Fields<Integer> fields = unpack(layout, word);
    if (Wide::digits >= 64 && layout.F < 64 && fields.kind == Class::finite &&
        std::abs(fields.exponent - layout.bias()) < 1000) {
        const long double fraction =
            std::ldexp(static_cast<long double>(fields.fraction.get_ui()), -layout.F);
        const long double value =
            layout.base == Base::two ? std::exp2(fraction) : std::exp(fraction);
        const auto least = static_cast<double>(value * (1 - 8 * Wide::epsilon()));
        if (least == static_cast<double>(value * (1 + 8 * Wide::epsilon())))
            return std::ldexp(fields.negative ? -least : least, fields.exponent - layout.bias());
    }
    return log_value(layout, word).to_double();
}

} // namespace flma
