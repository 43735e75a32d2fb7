// What the bits of a word mean. WordFormat is the interface that each kind of word implements.
#pragma once

#include "gen/formats/random_words.hpp"

#include <memory>
#include <optional>
#include <string>

namespace flmagen {

using flma::Integer;
using flma::Real;

class WordFormat {
public:
    /// How a decimal number without a point is read.
    enum class WholeNumbers { as_words, as_words_unless_among_reals, as_reals };
    /// Whether a finite number is in range, overflows or underflows once it is rounded.
    enum class Reach { within, too_large, too_small };

    virtual ~WordFormat() = default;

    [[nodiscard]] virtual int bits() const = 0;
    [[nodiscard]] virtual int fraction_bits() const = 0;
    /// Whether its words have an exponent, and with it zeros, NaN and a relative precision.
    [[nodiscard]] virtual bool has_exponent() const { return false; }

    /// The format's name for people, such as "s4.12" or "float (8, 23)".
    [[nodiscard]] virtual std::string description() const = 0;

    [[nodiscard]] virtual Real value(const Integer& word) const = 0;
    /// A possibly faster form of `value`, accurate to at least 32 bits more than the word has.
    [[nodiscard]] virtual Real quick_value(const Integer& word) const { return value(word); }
    /// The nearest word. A format without an exponent has none for a number outside its range.
    [[nodiscard]] virtual std::optional<Integer> nearest(const Real& number) const = 0;
    /// Forms of `value` and `nearest` for doubles and words of up to 64 bits. They give the same
    /// results, and narrow formats need no MPFR for them.
    [[nodiscard]] virtual double double_of(std::uint64_t word) const {
        return value(word).to_double();
    }
    [[nodiscard]] virtual std::optional<std::uint64_t> nearest_to_double(double number) const {
        const std::optional<Integer> word = nearest(Real(number, 53));
        return word ? std::optional(word->get_ui()) : std::nullopt;
    }
    [[nodiscard]] virtual Reach reach(const Real& number) const = 0;
    /// The ends of the range of finite values.
    [[nodiscard]] virtual Real largest() const = 0;
    [[nodiscard]] virtual Real lowest() const { return -largest(); }
    /// The error of a finite value in ulps: steps between neighbouring words at the true value.
    [[nodiscard]] virtual double error_ulp(const Real& value, const Real& truth) const = 0;

    /// Whether some bit patterns are not valid words.
    [[nodiscard]] virtual bool has_invalid_words() const { return false; }
    /// Whether a pattern of up to 64 bits is valid. It is true exactly when `refusal` is empty.
    [[nodiscard]] virtual bool is_word(std::uint64_t /*bits*/) const { return true; }
    /// Explains why the bits are not a valid word. The result is empty if they are valid.
    [[nodiscard]] virtual std::string refusal(const Integer& /*word*/) const { return ""; }

    [[nodiscard]] virtual WholeNumbers whole_numbers() const = 0;
    /// The value in decimal, with enough digits to tell the word from its neighbours.
    [[nodiscard]] virtual std::string decimal(const Integer& word) const = 0;

    /// Rounds a random operand to the nearest word. A fixed-point format wraps a number outside its
    /// range, and an unsigned format takes the magnitude.
    [[nodiscard]] virtual Integer word_of(const RandomReal& number) const = 0;
    /// A random corner-case word, likely to expose a bug. `other` is a word of the same format,
    /// which this one may nearly cancel or align with.
    [[nodiscard]] virtual Integer corner(Random& random,
                                         const std::optional<Integer>& other) const = 0;
};

using Format = std::shared_ptr<const WordFormat>;

/// The number of decimal digits needed to tell apart values of `bits` bits; log10(2) is 0.30103.
constexpr int decimal_digits(int bits) { return bits * 30103 / 100000 + 2; }

} // namespace flmagen
