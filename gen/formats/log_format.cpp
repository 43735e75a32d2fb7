#include "gen/formats/log_format.hpp"

#include "flma/conversion.hpp"
#include "flma/format.hpp"
#include "gen/formats/exact.hpp"
#include "gen/formats/random_words.hpp"

#include <fmt/format.h>

#include <mutex>
#include <numbers>

namespace flmagen {
namespace {

/// Up to these field widths, a double holds a word's value with 32 bits of precision to spare.
constexpr int most_quick_fraction_bits = double_fraction_bits - 32;
constexpr int most_quick_exponent_bits = 10;
/// Significands are tabulated up to this fraction width, which covers any 16-bit word. The table
/// takes a millisecond to build.
constexpr int most_tabled_fraction_bits = 12;

class LogFormat final : public WordFormat {
public:
    explicit LogFormat(flma::Layout layout) : layout_(layout), octave_(flma::octave(layout)) {}

    [[nodiscard]] int bits() const override { return layout_.bits(); }
    [[nodiscard]] int fraction_bits() const override { return layout_.F; }
    [[nodiscard]] bool has_exponent() const override { return true; }
    [[nodiscard]] std::string description() const override {
        return fmt::format("log ({}, {}) in base {}", layout_.E, layout_.F,
                           layout_.base == flma::Base::two ? "2" : "e");
    }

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
    [[nodiscard]] double double_of(std::uint64_t word) const override {
        if (layout_.F > most_tabled_fraction_bits || layout_.E > most_quick_exponent_bits)
            return flma::log_to_double(layout_, word);
        std::call_once(tabled_, [this] {
            for (int fraction = 0; fraction < 1 << layout_.F; ++fraction)
                significands_.push_back(
                    flma::log_to_double(layout_, layout_.bias() << layout_.F | fraction));
        });
        const auto x = flma::unpack(layout_, static_cast<std::int64_t>(word));
        const double power =
            Exact<int>{x.kind, x.negative, x.exponent - layout_.bias(), 1}.to_double();
        return power * significands_[x.fraction];
    }
    [[nodiscard]] std::optional<std::uint64_t> nearest_to_double(double number) const override {
        if (const auto word = flma::quick_log_word(layout_, number)) return *word;
        return WordFormat::nearest_to_double(number);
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
    /// One ulp is a factor of base^(2^-F). If either number is zero, or their signs differ, no such
    /// factors link them. The error is then the absolute difference, divided by the size of an ulp
    /// at the true value.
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
    [[nodiscard]] bool is_word(std::uint64_t bits) const override {
        const auto fields = flma::unpack<flma::Int128>(layout_, bits);
        return fields.kind != flma::Class::finite || fields.fraction < octave_.get_ui();
    }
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
    mutable std::once_flag tabled_;
    mutable std::vector<double> significands_; ///< Indexed by the fraction field.
};

} // namespace

Format log_format(flma::Layout layout) { return std::make_shared<const LogFormat>(layout); }

} // namespace flmagen
