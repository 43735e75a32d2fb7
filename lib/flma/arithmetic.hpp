// Dual-base logarithmic arithmetic on words. It is the model that the hardware is checked against.
#pragma once

#include "flma/format.hpp"

#include <stdexcept>

namespace flma {

template <class T>
class Arithmetic {
public:
    explicit Arithmetic(const Format& format)
        : word_(format.word), linear_(format.linear()), format_(format),
          ln2_(convert<T>(octave(word_))), floating_(linear_), exp_(format.exp),
          extended_exp_(extended(format.exp)), log_(format.log) {
        if (is_machine_integer<T> && format.working_bits() >= static_cast<int>(8 * sizeof(T)))
            throw std::invalid_argument("the format needs a wider integer type");
        if (format.exp_tables) tabled_exp_.emplace(*format.exp_tables);
        if (format.log_tables) tabled_log_.emplace(*format.log_tables);
    }

    [[nodiscard]] const Format& format() const { return format_; }
    /// K, which is ln 2 in units of the fraction's last bit (2^F in base 2).
    [[nodiscard]] const T& ln2() const { return ln2_; }

    /// The operations below expect valid words.
    [[nodiscard]] bool is_valid(const T& word) const {
        const Fields<T> fields = unpack(word_, word);
        return word >= 0 && bit_length(word) <= word_.bits() &&
               (fields.kind != Class::finite || fields.fraction < ln2_);
    }

    [[nodiscard]] T multiply(const T& a, const T& b) const {
        Fields<T> product = unnormalized_product(a, b);
        const bool carry = product.fraction >= ln2_;
        product.fraction -= gated(carry, ln2_);
        product.exponent += int{carry};
        return pack(word_, product);
    }

    [[nodiscard]] T divide(const T& a, const T& b) const {
        const Fields<T> x = unpack(word_, a);
        const Fields<T> y = unpack(word_, b);
        const Class inverse = y.kind == Class::zero       ? Class::infinite
                              : y.kind == Class::infinite ? Class::zero
                                                          : y.kind;
        const bool borrow = x.fraction < y.fraction;
        return pack<T>(word_, {product_class(x.kind, inverse), x.negative != y.negative,
                               x.exponent - y.exponent + word_.bias() - int{borrow},
                               x.fraction - y.fraction + gated(borrow, ln2_)});
    }

    [[nodiscard]] T sqrt(const T& a) const {
        Fields<T> x = unpack(word_, a);
        if (x.negative && x.kind != Class::zero) x.kind = Class::nan;
        const int exponent = x.exponent - word_.bias();
        x.fraction = round_even<T>(x.fraction + gated(exponent % 2 != 0, ln2_), 1);
        x.exponent = (exponent >> 1) + word_.bias();
        return pack(word_, carried(x));
    }

    /// The n-th root of the m-th power, rounded once, to nearest even in units of the fraction.
    [[nodiscard]] T power(const T& a, long m, long n = 1) const {
        if (n < 0) return power(a, -m, -n);
        Fields<T> x = unpack(word_, a);
        if (m == 0 && n != 0) return pack<T>(word_, {Class::finite, false, word_.bias(), 0});
        x.negative = x.negative && m % 2 != 0;
        if (n == 0 || (x.negative && n % 2 == 0 && x.kind != Class::zero)) x.kind = Class::nan;
        if (n % 2 == 0) x.negative = false; // as IEEE 754's rootn has it for -0
        if (m < 0 && (x.kind == Class::zero || x.kind == Class::infinite))
            x.kind = x.kind == Class::zero ? Class::infinite : Class::zero;
        if (x.kind != Class::finite) return pack(word_, x);
        const auto k = convert<Integer>(ln2_);
        const Integer steps = m * ((x.exponent - word_.bias()) * k + convert<Integer>(x.fraction));
        const Integer exponent = floor_divide(steps, n * k);
        const Integer rest = steps - exponent * n * k;
        const Integer twice = 2 * rest / n;
        x.fraction = convert<T>(round_even<Integer>(2 * twice + int{twice * n != 2 * rest}, 2));
        x.exponent = word_.bias() +
                     static_cast<int>(std::clamp<Integer>(exponent, -(1 << 20), 1 << 20).get_si());
        return pack(word_, carried(x));
    }

    /// Converts a log word to a linear word, which is a float. This is the paper's p().
    [[nodiscard]] T to_linear(const T& a) const {
        Fields<T> x = unpack(word_, a);
        if (x.kind == Class::finite)
            x.fraction = padded(tabled_exp_ ? tabled_fraction(x.fraction) : exp_(x.fraction));
        return pack(linear_, x);
    }

    /// Converts a linear word to a log word. This is the paper's q().
    [[nodiscard]] T to_log(const T& linear) const {
        return to_log(unpack(linear_, linear), linear_.F);
    }

    /// Converts to a log word a float whose fraction has `bits` bits, and whose exponent may be out
    /// of range.
    [[nodiscard]] T to_log(Fields<T> x, int bits) const {
        if (x.kind != Class::finite) return pack(word_, x);
        const int kept = format_.log.x_bits;
        const T rounded = round_even<T>(x.fraction | power_of_two<T>(bits), bits - kept);
        x.exponent += int{bit(rounded, kept + 1)};
        x.fraction =
            tabled_log_ ? (*tabled_log_)(low_bits(rounded, kept)) : log_(low_bits(rounded, kept));
        return pack(word_, carried(x));
    }

    [[nodiscard]] T negate(const T& a) const { return a ^ power_of_two<T>(word_.bits() - 1); }
    [[nodiscard]] T add(const T& a, const T& b) const {
        return to_log(add_linear(to_linear(a), to_linear(b)));
    }
    [[nodiscard]] T add_linear(const T& a, const T& b) const { return floating_.add(a, b); }

    /// The product a * b, as a linear word.
    [[nodiscard]] T linear_product(const T& a, const T& b) const {
        if (!format_.extended) return to_linear(multiply(a, b));
        Fields<T> product = unnormalized_product(a, b);
        if (product.kind == Class::finite) {
            const T significand = exp_of_sum(product.fraction);
            const int doubled = int{bit(significand, format_.exp.y_bits + 1)};
            product.exponent += doubled;
            product.fraction = padded(low_bits<T>(significand >> doubled, format_.exp.y_bits));
        }
        return pack(linear_, product);
    }

    /// exp of the sum of two log fractions: the product's unnormalized significand, which is below
    /// 4. The format must be extended or in base 2.
    [[nodiscard]] T exp_of_sum(const T& sum) const {
        const T one = power_of_two<T>(format_.exp.y_bits);
        if (word_.base == Base::two)
            return tabled_exp_->held(low_bits(sum, word_.F)) << int{bit(sum, word_.F)};
        if (tabled_exp_ && tabled_exp_->doubled(sum))
            return 2 * std::min<T>(tabled_exp_->held(sum), 2 * one - 1);
        if (tabled_exp_) return tabled_exp_->held(sum);
        const auto [doubled, fraction] = extended_exp_.normalized(sum);
        return (one + fraction) << int{doubled};
    }

    /// a * b + c, where c and the result are linear words.
    [[nodiscard]] T mac(const T& a, const T& b, const T& c) const {
        return add_linear(linear_product(a, b), c);
    }

private:
    static ShiftAdd extended(ShiftAdd parameters) {
        parameters.extended = true;
        return parameters;
    }

    static Integer floor_divide(const Integer& a, const Integer& b) {
        return a >= 0 ? Integer(a / b) : Integer(-((b - 1 - a) / b));
    }

    /// The fraction of exp(x) from the tables. It is clamped, because an extended table's result
    /// can round up to 2 for an x just below ln 2.
    [[nodiscard]] T tabled_fraction(const T& x) const {
        const T one = power_of_two<T>(format_.exp.y_bits);
        return std::min<T>(tabled_exp_->held(x) - one, one - 1);
    }

    [[nodiscard]] T padded(const T& fraction) const {
        return fraction << (linear_.F - format_.exp.y_bits);
    }

    [[nodiscard]] Fields<T> carried(Fields<T> x) const {
        if (x.fraction >= ln2_) x = {x.kind, x.negative, x.exponent + 1, 0};
        return x;
    }

    [[nodiscard]] Fields<T> unnormalized_product(const T& a, const T& b) const {
        const Fields<T> x = unpack(word_, a);
        const Fields<T> y = unpack(word_, b);
        return {product_class(x.kind, y.kind), x.negative != y.negative,
                x.exponent + y.exponent - word_.bias(), x.fraction + y.fraction};
    }

    Layout word_;
    Layout linear_;
    Format format_;
    T ln2_;
    Floating<T> floating_;
    Exp<T> exp_;
    Exp<T> extended_exp_;
    Log<T> log_;
    std::optional<TableFunction<T>> tabled_exp_;
    std::optional<TableFunction<T>> tabled_log_;
};

} // namespace flma
