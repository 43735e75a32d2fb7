#include "gen/formats/log_format.hpp"

#include "flma/conversion.hpp"
#include "flma/format.hpp"
#include "gen/formats/random_words.hpp"

#include <numbers>

namespace flmagen {
namespace {

/// A double holds the value of a word within these widths to 32 bits more than it has.
constexpr int most_quick_fraction_bits = double_fraction_bits - 32;
constexpr int most_quick_exponent_bits = 10;

class LogFormat final : public WordFormat {
public:
    explicit LogFormat(flma::Layout layout) : layout_(layout), octave_(flma::octave(layout)) {}

    [[nodiscard]] int bits() const override { return layout_.bits(); }
    [[nodiscard]] int fraction_bits() const override { return layout_.F; }
    [[nodiscard]] bool has_exponent() const override { return true; }

    [[nodiscard]] Real value(const Integer& word) const override {
        return flma::log_value(layout_, word);
    }
    [[nodiscard]] Real quick_value(const Integer& word) const override {
        return layout_.F <= most_quick_fraction_bits && layout_.E <= most_quick_exponent_bits
                   ? Real(flma::log_to_double(layout_, word), 53)
                   : value(word);
    }
    [[nodiscard]] std::optional<Integer> nearest(const Real& number) const override {
        return flma::log_word(layout_, number);
    }
    [[nodiscard]] Reach reach(const Real& number) const override {
        if (number.is_zero() || std::abs(number.exponent()) < layout_.bias() - 1)
            return Reach::within;
        const flma::Class kind = flma::unpack(layout_, flma::log_word(layout_, number)).kind;
        return kind == flma::Class::finite ? Reach::within
               : kind == flma::Class::zero ? Reach::too_small
                                           : Reach::too_large;
    }
    [[nodiscard]] Real largest() const override {
        return value((Integer(layout_.special() - 1) << layout_.F) + octave_ - 1);
    }
    /// A step multiplies by base^(2^-F). Where no number of steps leads from the truth to the
    /// value, as from zero or the other sign, the steps are taken to stay as wide as at the truth.
    [[nodiscard]] double error_ulp(const Real& value, const Real& truth) const override {
        const bool same_side =
            !value.is_zero() && !truth.is_zero() && value.is_negative() == truth.is_negative();
        const Real least = ldexp(Real(1.0, 53), 1 - layout_.bias());
        const Real nepers =
            same_side ? abs(log(value / truth)) : abs(value - truth) / std::max(abs(truth), least);
        const Real steps = ldexp(nepers, layout_.F);
        return (layout_.base == flma::Base::two ? steps / flma::ln2(steps.precision()) : steps)
            .to_double();
    }

    [[nodiscard]] bool has_invalid_words() const override { return layout_.base == flma::Base::e; }
    [[nodiscard]] std::string refusal(const Integer& word) const override {
        const flma::Fields<Integer> fields = flma::unpack(layout_, word);
        if (fields.kind != flma::Class::finite || fields.fraction < octave_) return "";
        return "is not a valid log word: its fraction must be below 0x" + octave_.get_str(16);
    }

    [[nodiscard]] WholeNumbers whole_numbers() const override { return WholeNumbers::as_reals; }
    [[nodiscard]] std::string decimal(const Integer& word) const override {
        return value(word).to_string(decimal_digits(layout_.F + 1));
    }

    [[nodiscard]] Integer word_of(const RandomReal& number) const override {
        return layout_.F <= double_fraction_bits ? flma::log_word(layout_, number.value)
                                                 : flma::log_word(layout_, number.with_tail());
    }
    [[nodiscard]] Integer corner(Random& random,
                                 const std::optional<Integer>& other) const override {
        return corner_word(random, layout_, octave_, other);
    }

private:
    flma::Layout layout_;
    Integer octave_;
};

} // namespace

Format log_format(flma::Layout layout) { return std::make_shared<const LogFormat>(layout); }

} // namespace flmagen
