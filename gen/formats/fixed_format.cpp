#include "gen/formats/fixed_format.hpp"

#include "gen/formats/random_words.hpp"

#include <fmt/format.h>

namespace flmagen {
namespace {

/// A wider value is printed with only the decimal digits that this many bits need.
constexpr int max_printed_bits = 330;

class FixedFormat : public WordFormat {
public:
    explicit FixedFormat(FixedLayout layout) : layout_(layout) {}

    [[nodiscard]] int bits() const override { return layout_.bits; }
    [[nodiscard]] int fraction_bits() const override { return layout_.fraction_bits; }
    [[nodiscard]] std::string description() const override {
        using Top = FixedLayout::Top;
        const bool is_signed = layout_.top == Top::sign || layout_.top == Top::sign_and_magnitude;
        return fmt::format("{}{}{}.{}{}", layout_.top == Top::hidden_one ? "1 + " : "",
                           is_signed ? 's' : 'u', bits() - fraction_bits(), fraction_bits(),
                           layout_.top == Top::sign_and_magnitude ? " in sign and magnitude" : "");
    }

    [[nodiscard]] Real value(const Integer& word) const override {
        return real(least_steps() + flma::low_bits<Integer>(word - least_word(), bits()));
    }
    [[nodiscard]] std::optional<Integer> nearest(const Real& number) const override {
        if (number.is_nan() || number.is_infinite() ||
            (!number.is_zero() && number.exponent() + fraction_bits() > bits() + 1))
            return std::nullopt;
        const Integer rank = ldexp(number, fraction_bits()).nearest() - least_steps();
        if (rank < 0 || flma::bit_length(rank) > bits()) return std::nullopt;
        return flma::low_bits<Integer>(rank + least_word(), bits());
    }
    [[nodiscard]] double double_of(std::uint64_t word) const override {
        return bits() <= double_fraction_bits
                   ? layout_.decode(static_cast<std::int64_t>(word)).to_double()
                   : WordFormat::double_of(word);
    }
    [[nodiscard]] std::optional<std::uint64_t> nearest_to_double(double number) const override {
        if (bits() > double_fraction_bits) return WordFormat::nearest_to_double(number);
        const double steps = std::nearbyint(std::ldexp(number, fraction_bits()));
        const std::int64_t words = std::int64_t{1} << bits();
        const double least = layout_.top == FixedLayout::Top::sign         ? -0.5 * words
                             : layout_.top == FixedLayout::Top::hidden_one ? 1.0 * words
                                                                           : 0;
        if (!(steps >= least && steps < least + words)) return std::nullopt;
        return static_cast<std::int64_t>(steps) & (words - 1);
    }
    [[nodiscard]] Reach reach(const Real& number) const override {
        return nearest(number) ? Reach::within : Reach::too_large;
    }
    [[nodiscard]] Real largest() const override {
        return real(least_steps() + flma::power_of_two(bits()) - 1);
    }
    [[nodiscard]] Real lowest() const override { return real(least_steps()); }
    [[nodiscard]] double error_ulp(const Real& value, const Real& truth) const override {
        return below_one_if_it_is(ldexp(abs(value - truth), fraction_bits()));
    }

    [[nodiscard]] WholeNumbers whole_numbers() const override {
        return layout_.top == FixedLayout::Top::sign ? WholeNumbers::as_reals
                                                     : WholeNumbers::as_words_unless_among_reals;
    }
    [[nodiscard]] std::string decimal(const Integer& word) const override {
        return value(word).to_string(decimal_digits(std::min(bits() + 1, max_printed_bits)));
    }

    [[nodiscard]] Integer word_of(const RandomReal& number) const override {
        const Integer steps = ldexp(number.for_words_of(bits()), fraction_bits()).nearest();
        return flma::low_bits(layout_.top == FixedLayout::Top::plain ? Integer(abs(steps)) : steps,
                              bits());
    }
    [[nodiscard]] Integer corner(Random& random,
                                 const std::optional<Integer>& /*other*/) const override {
        return random_runs(random, bits());
    }

private:
    /// An error just below 1 ulp must not round up to 1, which would appear to break a unit's error
    /// bound.
    static double below_one_if_it_is(const Real& error) {
        return error < Real(1.0, 53) ? std::min(error.to_double(), std::nextafter(1.0, 0.0))
                                     : error.to_double();
    }

    [[nodiscard]] Real real(const Integer& steps) const {
        return ldexp(Real(steps, bits() + 2), -fraction_bits());
    }
    /// least_word is the word of the lowest value, and least_steps is that value in LSBs.
    [[nodiscard]] Integer least_word() const {
        return layout_.top == FixedLayout::Top::sign ? flma::power_of_two(bits() - 1) : Integer(0);
    }
    [[nodiscard]] Integer least_steps() const {
        return layout_.top == FixedLayout::Top::hidden_one ? flma::power_of_two(fraction_bits())
                                                           : Integer(-least_word());
    }

    FixedLayout layout_;
};

class IntegerFormat final : public FixedFormat {
public:
    explicit IntegerFormat(int bits) : FixedFormat({bits}) {}

    [[nodiscard]] std::string description() const override { return "bits"; }
    [[nodiscard]] WholeNumbers whole_numbers() const override { return WholeNumbers::as_words; }
    [[nodiscard]] std::string decimal(const Integer& word) const override { return word.get_str(); }
};

class SignAndMagnitudeFormat final : public FixedFormat {
public:
    explicit SignAndMagnitudeFormat(FixedLayout layout)
        : FixedFormat(layout), magnitude_({layout.bits - 1, layout.fraction_bits}) {}

    [[nodiscard]] Real value(const Integer& word) const override {
        const Real magnitude = magnitude_.value(word);
        return flma::bit(word, bits() - 1) ? -magnitude : magnitude;
    }
    [[nodiscard]] std::optional<Integer> nearest(const Real& number) const override {
        const std::optional<Integer> magnitude = magnitude_.nearest(abs(number));
        return magnitude ? std::optional(signed_word(number.is_negative(), *magnitude))
                         : std::nullopt;
    }
    [[nodiscard]] double double_of(std::uint64_t word) const override {
        const double magnitude = magnitude_.double_of(flma::low_bits(word, bits() - 1));
        return flma::bit(word, bits() - 1) ? -magnitude : magnitude;
    }
    [[nodiscard]] std::optional<std::uint64_t> nearest_to_double(double number) const override {
        const std::optional<std::uint64_t> magnitude =
            magnitude_.nearest_to_double(std::abs(number));
        if (!magnitude || *magnitude == 0 || number > 0) return magnitude;
        return *magnitude | std::uint64_t{1} << (bits() - 1);
    }
    [[nodiscard]] Real largest() const override { return magnitude_.largest(); }
    [[nodiscard]] Real lowest() const override { return -largest(); }
    [[nodiscard]] WholeNumbers whole_numbers() const override { return WholeNumbers::as_reals; }
    [[nodiscard]] Integer word_of(const RandomReal& number) const override {
        return signed_word(number.value < 0, magnitude_.word_of(number));
    }

private:
    [[nodiscard]] Integer signed_word(bool negative, const Integer& magnitude) const {
        return magnitude + flma::gated(negative && magnitude != 0, flma::power_of_two(bits() - 1));
    }

    FixedFormat magnitude_;
};

} // namespace

Format fixed_format(FixedLayout layout) {
    if (layout.top == FixedLayout::Top::sign_and_magnitude)
        return std::make_shared<const SignAndMagnitudeFormat>(layout);
    return std::make_shared<const FixedFormat>(layout);
}

Format integer_format(int bits) { return std::make_shared<const IntegerFormat>(bits); }

} // namespace flmagen
