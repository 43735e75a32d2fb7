#include "flma/conversion.hpp"

#include <cmath>
#include <limits>
#include <numbers>

namespace flma {
namespace {

/// Outside every layout's range, and within an int's.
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
    if (fields.kind == Class::zero) significand = Real(0.0, 53);
    if (fields.kind == Class::infinite)
        significand = Real(std::numeric_limits<double>::infinity(), 53);
    if (fields.kind == Class::nan) return {std::numeric_limits<double>::quiet_NaN(), 53};
    return ldexp(fields.negative ? -significand : significand, fields.exponent - layout.bias());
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

Integer log_word(Layout layout, const Real& value) {
    Fields<Integer> fields = classify(layout, value);
    if (fields.kind != Class::finite) return pack(layout, fields);
    const int precision = std::max(working_precision(layout.F), value.precision() + 64);
    const Real significand = ldexp(abs(value), -value.exponent()).with_precision(precision);
    const bool binary = layout.base == Base::two;
    const Real steps = ldexp(binary ? log2(significand) : log(significand), layout.F);
    // The last fraction, K - 1, is followed by the next power of two, which is not a whole step on.
    const Real octave = ldexp(binary ? Real(1.0, precision) : ln2(precision), layout.F);
    const Integer last = octave.nearest() - 1;
    const bool carry = octave - steps < steps - Real(last, precision);
    fields.exponent += int{carry};
    fields.fraction = carry ? Integer(0) : std::min(steps.nearest(), last);
    return pack(layout, fields);
}

Integer log_word(Layout layout, double value) {
    // A double's logarithm decides, unless the result is close to a tie or to the octave's end.
    if (layout.F <= 32 && std::isnormal(value)) {
        const int exponent = std::ilogb(value);
        const double unit = layout.base == Base::two ? std::numbers::ln2 : 1;
        const double steps =
            std::ldexp(std::log(std::ldexp(std::abs(value), -exponent)) / unit, layout.F);
        const double nearest = std::round(steps);
        if (std::abs(steps - nearest) < 0.4999 &&
            steps + 2 < std::ldexp(std::numbers::ln2 / unit, layout.F))
            return pack<std::int64_t>(layout, {Class::finite, value < 0, exponent + layout.bias(),
                                               static_cast<std::int64_t>(nearest)});
    }
    return log_word(layout, Real(value, 53));
}

Real log_value(Layout layout, const Integer& word) {
    const Fields<Integer> fields = unpack(layout, word);
    const Real fraction =
        ldexp(Real(fields.fraction, working_precision(std::max(layout.F, 53))), -layout.F);
    return scaled(layout, fields, layout.base == Base::two ? exp2(fraction) : exp(fraction));
}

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
