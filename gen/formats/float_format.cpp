#include "gen/formats/float_format.hpp"

#include "gen/formats/random_words.hpp"

#include <fmt/format.h>

#include <limits>

namespace flmagen {
namespace {

/// An exponent outside every layout's range, and within an int's.
constexpr long far_exponent = 100'000;

Exact<Integer> exact_real(const Real& number) {
    if (number.is_nan()) return {flma::Class::nan};
    if (number.is_zero()) return {flma::Class::zero, number.is_negative()};
    if (number.is_infinite()) return {flma::Class::infinite, number.is_negative()};
    const int below_top = number.precision() - 1;
    return {flma::Class::finite, number.is_negative(),
            static_cast<int>(std::clamp(number.exponent(), -far_exponent, far_exponent)) -
                below_top,
            ldexp(abs(number), below_top - number.exponent()).nearest()};
}

Exact<flma::Int128> exact_double(double number) {
    constexpr int digits = std::numeric_limits<double>::digits;
    if (std::isnan(number)) return {flma::Class::nan};
    if (number == 0) return {flma::Class::zero, std::signbit(number)};
    if (std::isinf(number)) return {flma::Class::infinite, number < 0};
    int exponent = 0;
    const double magnitude = std::frexp(std::abs(number), &exponent) * (std::int64_t{1} << digits);
    return {flma::Class::finite, number < 0, exponent - digits,
            static_cast<std::int64_t>(magnitude)};
}

class FloatFormat final : public WordFormat {
public:
    explicit FloatFormat(FloatLayout layout) : layout_(layout) {}

    [[nodiscard]] int bits() const override { return layout_.bits(); }
    [[nodiscard]] int fraction_bits() const override { return layout_.F; }
    [[nodiscard]] bool has_exponent() const override { return true; }
    [[nodiscard]] std::string description() const override {
        return fmt::format("float ({}, {}){}{}", layout_.E, layout_.F,
                           layout_.subnormals ? " with subnormals" : "",
                           layout_.infinities ? "" : " and no infinity");
    }

    [[nodiscard]] Real value(const Integer& word) const override {
        const Exact<Integer> x = layout_.decode(word);
        if (x.kind == flma::Class::nan) return {std::numeric_limits<double>::quiet_NaN(), 53};
        const Real magnitude = x.is_finite() ? ldexp(Real(x.magnitude, layout_.F + 1), x.exponent)
                                             : Real(x.kind == flma::Class::zero ? 0 : HUGE_VAL, 53);
        return x.negative ? -magnitude : magnitude;
    }
    [[nodiscard]] std::optional<Integer> nearest(const Real& number) const override {
        return layout_.encode(exact_real(number));
    }
    [[nodiscard]] double double_of(std::uint64_t word) const override {
        return layout_.F <= double_fraction_bits ? layout_.decode<flma::Int128>(word).to_double()
                                                 : WordFormat::double_of(word);
    }
    [[nodiscard]] std::optional<std::uint64_t> nearest_to_double(double number) const override {
        return static_cast<std::uint64_t>(layout_.encode(exact_double(number)));
    }
    [[nodiscard]] Reach reach(const Real& number) const override {
        if (number.is_zero() || std::abs(number.exponent()) < layout_.bias() - 1)
            return Reach::within;
        FloatLayout overflowing = layout_;
        overflowing.saturates = false;
        const flma::Class kind = layout_.decode(overflowing.encode(exact_real(number))).kind;
        return kind == flma::Class::finite ? Reach::within
               : kind == flma::Class::zero ? Reach::too_small
                                           : Reach::too_large;
    }
    [[nodiscard]] Real largest() const override { return value(layout_.largest<Integer>()); }
    /// Below the smallest normal number, the ulp stays the same as at that number.
    [[nodiscard]] double error_ulp(const Real& value, const Real& truth) const override {
        const long least = 1 - layout_.bias();
        const long exponent = truth.is_zero() ? least : std::max(least, truth.exponent());
        return ldexp(abs(value - truth), layout_.F - exponent).to_double();
    }

    [[nodiscard]] WholeNumbers whole_numbers() const override { return WholeNumbers::as_reals; }
    [[nodiscard]] std::string decimal(const Integer& word) const override {
        return value(word).to_string(decimal_digits(layout_.F + 1));
    }

    [[nodiscard]] Integer word_of(const RandomReal& number) const override {
        return layout_.encode(exact_real(number.for_words_of(layout_.F)));
    }
    [[nodiscard]] Integer corner(Random& random,
                                 const std::optional<Integer>& other) const override {
        return corner_word(random, layout_.fields(), flma::power_of_two(layout_.F), other);
    }

private:
    FloatLayout layout_;
};

} // namespace

Format float_format(FloatLayout layout) { return std::make_shared<const FloatFormat>(layout); }

} // namespace flmagen
