// Real numbers of a chosen precision, on MPFR.
#pragma once

#include "flma/integer.hpp"

#include <mpfr.h>

#include <compare>
#include <optional>
#include <string>

namespace flma {

/// Each result is rounded to nearest, at the larger precision of its operands.
class Real {
public:
    Real() : Real(0.0, 53) {}
    Real(double value, int precision);
    Real(const Integer& value, int precision);
    Real(const Real& other);
    Real(Real&& other) noexcept;
    Real& operator=(Real other) noexcept;
    ~Real();

    /// Decimal or C hexadecimal notation, inf or nan. An inexact value is rounded to odd, so that
    /// rounding it again to at least two bits fewer gives the correctly rounded result.
    static std::optional<Real> parse(const std::string& text, int precision);

    static Real exactly(long double value);

    [[nodiscard]] int precision() const;
    [[nodiscard]] Real with_precision(int precision) const;
    [[nodiscard]] bool is_nan() const;
    [[nodiscard]] bool is_infinite() const;
    [[nodiscard]] bool is_zero() const;
    [[nodiscard]] bool is_negative() const; ///< True for -0 as well.
    [[nodiscard]] long exponent() const;    ///< floor(log2 |x|)
    [[nodiscard]] Integer nearest() const;  ///< Ties to even.
    [[nodiscard]] Integer floor() const;
    [[nodiscard]] double to_double() const;
    /// `form` is printf's: g, e or f.
    [[nodiscard]] std::string to_string(int digits, char form = 'g') const;

    friend Real operator+(const Real& a, const Real& b) { return a.apply(mpfr_add, b); }
    friend Real operator-(const Real& a, const Real& b) { return a.apply(mpfr_sub, b); }
    friend Real operator*(const Real& a, const Real& b) { return a.apply(mpfr_mul, b); }
    friend Real operator/(const Real& a, const Real& b) { return a.apply(mpfr_div, b); }
    friend Real operator-(const Real& a) { return a.apply(mpfr_neg); }
    friend Real abs(const Real& a) { return a.is_negative() ? -a : a; }
    friend Real sqrt(const Real& a) { return a.apply(mpfr_sqrt); }
    friend Real exp(const Real& a) { return a.apply(mpfr_exp); }
    friend Real expm1(const Real& a) { return a.apply(mpfr_expm1); }
    friend Real log(const Real& a) { return a.apply(mpfr_log); }
    friend Real exp2(const Real& a) { return a.apply(mpfr_exp2); }
    friend Real log2(const Real& a) { return a.apply(mpfr_log2); }
    friend Real log1p(const Real& a) { return a.apply(mpfr_log1p); }
    friend Real atanh(const Real& a) { return a.apply(mpfr_atanh); }
    friend Real ldexp(Real a, long exponent) {
        mpfr_mul_2si(&a.value_, &a.value_, exponent, MPFR_RNDN);
        return a;
    }
    friend bool operator<(const Real& a, const Real& b) {
        return mpfr_less_p(&a.value_, &b.value_) != 0;
    }

    /// Applies any MPFR function of one number, or of two.
    [[nodiscard]] Real apply(int (*function)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t)) const;
    [[nodiscard]] Real apply(int (*function)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t),
                             const Real& other) const;

private:
    std::remove_extent_t<mpfr_t> value_{};
};

/// A working precision for results of this many bits. ln(1 + 2^-n) can have a run of up to n equal
/// bits after the rounding position, so the margin grows with the width instead of being constant.
constexpr int working_precision(int bits) { return 3 * bits + 128; }

Real ln2(int precision);

/// ln(1 + 2^-n) * 2^bits, rounded to the nearest integer. n = 0 gives ln 2.
Integer log_step(int n, int bits);

} // namespace flma
