// Logarithmic number types that work like C++'s built-in ones, and match the hardware bit for bit.
#pragma once

#include "flma/arithmetic.hpp"
#include "flma/block.hpp"
#include "flma/conversion.hpp"

#include <compare>
#include <concepts>
#include <istream>
#include <iterator>
#include <limits>
#include <ostream>
#include <variant>
#include <vector>

namespace flma {

/// A log number with E exponent bits and F fraction bits. docs/numbers.md describes the parameters.
/// `log_s` sets the divisor's width in q(), the linear-to-log conversion; -1 takes the format's
/// default.
template <int E, int F, int alpha = 1, int beta = 1, int A = F + alpha, int log_s = -1,
          Method method = Method::shift_add, Base base = Base::e>
class Number {
    static_assert(E >= min_exponent_bits && E <= max_exponent_bits && F >= min_fraction_bits &&
                  F <= max_fraction_bits);
    static_assert(log_s < 0 || (method == Method::shift_add && base == Base::e),
                  "only shift-and-add has a divisor");
    static_assert(alpha >= 0 && beta >= 0 && A >= F + alpha);
    static constexpr int work_bits =
        std::max({F + alpha + 32, F + 2 * beta + 26, F + log_s + 24, A + E + 6});
    using Work = IntegerFor<work_bits>;

public:
    static constexpr Layout layout{E, F, base};
    using Bits = std::conditional_t<(E + F < 32), std::uint32_t,
                                    std::conditional_t<(E + F < 64), std::uint64_t, Integer>>;

    /// A running sum in the linear domain, so that the terms share one conversion back to log, q().
    class Accumulator {
    public:
        Accumulator& add_product(const Number& a, const Number& b) {
            sum_ = arithmetic().mac(a.word(), b.word(), sum_);
            return *this;
        }
        Accumulator& operator+=(const Number& a) {
            sum_ = arithmetic().add_linear(arithmetic().to_linear(a.word()), sum_);
            return *this;
        }
        Accumulator& operator-=(const Number& a) { return *this += -a; }
        [[nodiscard]] Number value() const { return of(arithmetic().to_log(sum_)); }
        /// The sum as a float (E, A) word.
        [[nodiscard]] Integer bits() const { return convert<Integer>(sum_); }

    private:
        Work sum_ = 0;
    };

    /// A running sum that matches flma-dot --accumulator block.
    class BlockAccumulator {
    public:
        explicit BlockAccumulator(BlockShape shape = {})
            : sum_(shape.bits(layout) + 2 < narrow_bits
                       ? Sum(std::in_place_index<0>, layout, shape)
                       : Sum(std::in_place_index<1>, layout, shape)) {}
        BlockAccumulator& add_product(const Number& a, const Number& b) {
            const auto term = log_term(
                layout, F + alpha, [this](const Narrow& sum) { return exp_of_sum(sum); },
                convert<Narrow>(a.bits_), convert<Narrow>(b.bits_));
            if (auto* narrow = std::get_if<0>(&sum_))
                narrow->add(term);
            else
                add_widely(term);
            return *this;
        }
        BlockAccumulator& operator+=(const Number& a) { return add_product(a, 1); }
        BlockAccumulator& operator-=(const Number& a) { return add_product(a, -1); }
        /// NaN if the sum has overflowed its headroom.
        [[nodiscard]] Number value() const {
            return std::visit(
                []<class T>(const BasicBlockSum<T>& sum) {
                    return of(convert<Work>(sum.log_word(unnormalized<T>())));
                },
                sum_);
        }
        [[nodiscard]] bool overflowed() const {
            return std::visit([](const auto& sum) { return sum.overflowed(); }, sum_);
        }

    private:
        /// The extended exp needs a few bits more than the plain one.
        static constexpr int narrow_bits = work_bits + 4;
        /// Up to this many fraction bits, which covers every 16-bit word, exp is a table lookup.
        static constexpr int most_tabled_bits = 12;
        using Narrow = IntegerFor<narrow_bits>;
        using Sum = std::variant<BasicBlockSum<Narrow>, BlockSum>;

        template <class T>
        static const Arithmetic<T>& unnormalized() {
            static const Arithmetic<T> instance(format(base == Base::e));
            return instance;
        }

        static const Narrow* significands() {
            static const std::vector<Narrow> table = [] {
                std::vector<Narrow> entries;
                const auto& exact = unnormalized<Narrow>();
                for (Narrow sum = 0; F <= most_tabled_bits && sum < 2 * exact.ln2() - 1; ++sum)
                    entries.push_back(exact.exp_of_sum(sum));
                return entries;
            }();
            return table.data();
        }

        [[nodiscard]] Narrow exp_of_sum(const Narrow& sum) const {
            if constexpr (F <= most_tabled_bits)
                return significands_[convert<std::int64_t>(sum)];
            else
                return unnormalized<Narrow>().exp_of_sum(sum);
        }

        /// Kept out of line, so that add_product stays small enough to be inlined.
        [[gnu::noinline]] void add_widely(BasicBlockTerm<Narrow> term) {
            std::get<1>(sum_).add({term.kind, term.negative, term.exponents,
                                   convert<Integer>(term.significand), term.fraction_bits});
        }

        Sum sum_;
        const Narrow* significands_ = significands();
    };

    Number() = default;
    template <class Other>
    requires std::is_arithmetic_v<Other> Number(Other value)
        : bits_(convert<Bits>(nearest_word(value))) {}
    explicit Number(const Real& value) : bits_(convert<Bits>(log_word(layout, value))) {}
    /// Converts from another format, rounding to nearest.
    template <int other_E, int other_F, int other_alpha, int other_beta, int other_A, int other_s,
              Method other_method, Base other_base>
    explicit Number(const Number<other_E, other_F, other_alpha, other_beta, other_A, other_s,
                                 other_method, other_base>& other)
        : bits_(convert<Bits>(converted_log_word({other_E, other_F, other_base},
                                                 convert<Integer>(other.bits()), layout))) {}

    /// Throws std::invalid_argument for a finite word whose fraction is K or more.
    static Number from_bits(const Bits& bits) {
        const Integer word = convert<Integer>(bits);
        if (word < 0 || bit_length(word) > layout.bits() ||
            !arithmetic().is_valid(convert<Work>(word)))
            throw std::invalid_argument("0x" + word.get_str(16) + " is not a valid log word");
        return of(convert<Work>(word));
    }
    [[nodiscard]] Bits bits() const { return bits_; }

    [[nodiscard]] Real to_real() const { return log_value(layout, convert<Integer>(bits_)); }
    [[nodiscard]] double to_double() const {
        return log_to_double(layout, convert<Integer>(bits_));
    }
    explicit operator double() const { return to_double(); }
    explicit operator float() const {
        return static_cast<float>(to_real().with_precision(24).to_double());
    }

    friend Number operator+(const Number& a, const Number& b) {
        return of(arithmetic().add(a.word(), b.word()));
    }
    friend Number operator-(const Number& a, const Number& b) { return a + -b; }
    friend Number operator*(const Number& a, const Number& b) {
        return of(arithmetic().multiply(a.word(), b.word()));
    }
    friend Number operator/(const Number& a, const Number& b) {
        return of(arithmetic().divide(a.word(), b.word()));
    }
    Number operator+() const { return *this; }
    Number operator-() const {
        return isnan(*this) ? *this : of(word() ^ power_of_two<Work>(E + F));
    }
    Number& operator+=(const Number& b) { return *this = *this + b; }
    Number& operator-=(const Number& b) { return *this = *this - b; }
    Number& operator*=(const Number& b) { return *this = *this * b; }
    Number& operator/=(const Number& b) { return *this = *this / b; }

    friend std::partial_ordering operator<=>(const Number& a, const Number& b) {
        if (isnan(a) || isnan(b)) return std::partial_ordering::unordered;
        const Work x = a.rank();
        const Work y = b.rank();
        return x < y    ? std::partial_ordering::less
               : x == y ? std::partial_ordering::equivalent
                        : std::partial_ordering::greater;
    }
    friend bool operator==(const Number& a, const Number& b) { return std::is_eq(a <=> b); }

    friend Number sqrt(const Number& a) { return of(arithmetic().sqrt(a.word())); }
    /// The same bits as n multiplications.
    template <std::integral Exponent>
    friend Number pow(const Number& a, Exponent n) {
        return of(arithmetic().power(a.word(), static_cast<long>(n)));
    }
    /// This function and the next four round the true result to the nearest number. They model no
    /// hardware.
    friend Number pow(const Number& a, const Number& exponent) {
        return nearest(a.to_real().apply(mpfr_pow, exponent.to_real()));
    }
    template <std::floating_point Exponent>
    friend Number pow(const Number& a, Exponent exponent) {
        return nearest(a.to_real().apply(mpfr_pow, Real::exactly(exponent)));
    }
    friend Number exp(const Number& a) { return nearest(exp(a.to_real())); }
    friend Number log(const Number& a) { return nearest(log(a.to_real())); }
    friend Number hypot(const Number& a, const Number& b) {
        return nearest(a.to_real().apply(mpfr_hypot, b.to_real()));
    }
    friend Number copysign(const Number& a, const Number& sign) {
        return of(low_bits(a.word(), E + F) | Work(int{signbit(sign)}) << (E + F));
    }
    /// a * 2^n, which is exact unless it overflows or underflows.
    friend Number ldexp(const Number& a, int n) {
        Fields<Work> fields = unpack(layout, a.word());
        fields.exponent += std::clamp(n, -layout.special(), layout.special());
        return of(pack(layout, fields));
    }
    friend Number root(const Number& a, int n) { return of(arithmetic().power(a.word(), 1, n)); }
    friend Number cbrt(const Number& a) { return root(a, 3); }
    friend Number abs(const Number& a) { return of(low_bits(a.word(), E + F)); }
    friend Number fabs(const Number& a) { return abs(a); }
    /// a * b + c, with only one conversion back to log.
    friend Number fma(const Number& a, const Number& b, const Number& c) {
        return (Accumulator() += c).add_product(a, b).value();
    }
    friend bool signbit(const Number& a) { return bit(a.word(), E + F); }
    friend bool isnan(const Number& a) { return a.kind() == Class::nan; }
    friend bool isinf(const Number& a) { return a.kind() == Class::infinite; }
    friend bool isfinite(const Number& a) { return a.kind() <= Class::finite; }

    friend std::ostream& operator<<(std::ostream& out, const Number& a) {
        const std::ios::fmtflags field = out.flags() & std::ios::floatfield;
        const bool fixed = field == std::ios::fixed;
        if (field == std::ios::floatfield || (E <= 10 && out.precision() < 15 && !fixed))
            return out << a.to_double();
        return out << a.to_real().to_string(static_cast<int>(out.precision()),
                                            fixed                           ? 'f'
                                            : field == std::ios::scientific ? 'e'
                                                                            : 'g');
    }
    friend std::istream& operator>>(std::istream& in, Number& a) {
        std::string text;
        in >> text;
        const std::optional<Real> value = Real::parse(text, working_precision(F));
        if (value)
            a = Number(*value);
        else
            in.setstate(std::ios::failbit);
        return in;
    }

    static const Arithmetic<Work>& arithmetic() {
        static const Arithmetic<Work> instance(format(false));
        return instance;
    }

private:
    friend struct std::numeric_limits<Number>;

    static Format format(bool extended) {
        return make_format({.word = layout,
                            .alpha = alpha,
                            .beta = beta,
                            .A = A,
                            .log = Wishes{.s = log_s < 0 ? std::nullopt : std::optional(log_s)},
                            .extended = extended,
                            .method = method});
    }

    static Number of(const Work& word) {
        Number number;
        number.bits_ = convert<Bits>(word);
        return number;
    }

    static Number nearest(const Real& result) {
        return of(convert<Work>(log_word_of_result(layout, result)));
    }

    template <class Other>
    static Integer nearest_word(Other value) {
        if constexpr (std::numeric_limits<Other>::digits > 53)
            if (static_cast<double>(value) != static_cast<long double>(value))
                return log_word(layout, Real::exactly(value));
        return log_word(layout, static_cast<double>(value));
    }

    [[nodiscard]] Work word() const { return convert<Work>(bits_); }
    [[nodiscard]] Class kind() const { return unpack(layout, word()).kind; }
    /// An integer key that orders numbers as their values do, for comparisons.
    [[nodiscard]] Work rank() const {
        const Work magnitude = kind() == Class::zero ? Work(0) : low_bits(word(), E + F);
        return signbit(*this) ? Work(-magnitude) : magnitude;
    }

    Bits bits_ = 0;
};

using log16 = Number<5, 10>;
using log32 = Number<8, 23>;
using log64 = Number<11, 52>;

/// The numbers of --method table, and of --base 2.
template <int E, int F, Base base = Base::e, int alpha = 1, int beta = 1>
using TableNumber = Number<E, F, alpha, beta, F + alpha, -1, Method::table, base>;

enum class Summation { floating, block };

template <class Format, Summation summation = Summation::floating>
using Accumulator =
    std::conditional_t<summation == Summation::block, typename Format::BlockAccumulator,
                       typename Format::Accumulator>;

/// The inner product, as flma-dot computes it. The ranges must have the same length.
template <Summation summation, class Left, class Right>
auto dot(const Left& left, const Right& right) {
    if (std::size(left) != std::size(right))
        throw std::invalid_argument("dot needs vectors of one length");
    Accumulator<std::remove_cvref_t<decltype(*std::begin(left))>, summation> sum;
    auto other = std::begin(right);
    for (const auto& a : left) sum.add_product(a, *other++);
    return sum.value();
}

template <class Left, class Right>
auto dot(const Left& left, const Right& right) {
    return dot<Summation::floating>(left, right);
}

} // namespace flma

// No parameter here may be named beta: Clang would find std::beta first.
template <int E, int F, int exp_extra, int log_extra, int A, int log_s, flma::Method method,
          flma::Base base>
struct std::numeric_limits<flma::Number<E, F, exp_extra, log_extra, A, log_s, method, base>> {
    using Number = flma::Number<E, F, exp_extra, log_extra, A, log_s, method, base>;

    static constexpr bool is_specialized = true, is_signed = true, is_bounded = true;
    static constexpr bool is_integer = false, is_exact = false, is_iec559 = false,
                          is_modulo = false;
    static constexpr bool has_infinity = true, has_quiet_NaN = true, has_signaling_NaN = false;
    static constexpr bool has_denorm_loss = false, traps = false, tinyness_before = false;
    static constexpr float_denorm_style has_denorm = denorm_absent;
    static constexpr float_round_style round_style = round_to_nearest;
    static constexpr int radix = 2;
    static constexpr int digits = F + 1;
    static constexpr int digits10 = F * 30103 / 100000;
    static constexpr int max_digits10 = digits * 30103 / 100000 + 2;
    static constexpr int min_exponent = 2 - Number::layout.bias();
    static constexpr int max_exponent = 1 + Number::layout.bias();
    static constexpr int min_exponent10 = (min_exponent - 1) * 30103 / 100000;
    static constexpr int max_exponent10 = max_exponent * 30103 / 100000;

    static Number min() { return finite(1, 0); }
    static Number denorm_min() { return min(); }
    static Number max() {
        return finite(Number::layout.special() - 1, Number::arithmetic().ln2() - 1);
    }
    static Number lowest() { return -max(); }
    /// One step of the fraction, 2^-F, or the smallest positive number if 2^-F would underflow.
    static Number epsilon() { return finite(std::max(1, Number::layout.bias() - F), 0); }
    static Number round_error() { return 0.5; }
    static Number infinity() { return finite(Number::layout.special(), 0); }
    static Number quiet_NaN() {
        return Number::of(flma::pack<typename Number::Work>(Number::layout, {flma::Class::nan}));
    }
    static Number signaling_NaN() { return quiet_NaN(); }

private:
    static Number finite(int exponent, const typename Number::Work& fraction) {
        return Number::of(flma::pack<typename Number::Work>(
            Number::layout, {flma::Class::finite, false, exponent, fraction}));
    }
};
