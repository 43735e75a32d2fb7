#include "flma/real.hpp"

#include <algorithm>
#include <limits>

namespace flma {
namespace {

/// MPFR keeps constants and spare integers for each thread, and leaves it to us to free them.
struct ThreadCaches {
    ~ThreadCaches() { mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE); }
};

void initialize(mpfr_ptr value, int precision) {
    thread_local const ThreadCaches caches;
    mpfr_init2(value, precision);
}

} // namespace

Real::Real(double value, int precision) {
    initialize(&value_, precision);
    mpfr_set_d(&value_, value, MPFR_RNDN);
}

Real::Real(const Integer& value, int precision) {
    initialize(&value_, precision);
    mpfr_set_z(&value_, value.get_mpz_t(), MPFR_RNDN);
}

Real::Real(const Real& other) : Real(other.with_precision(other.precision())) {}
Real::Real(Real&& other) noexcept : Real() { mpfr_swap(&value_, &other.value_); }
Real::~Real() { mpfr_clear(&value_); }

Real& Real::operator=(Real other) noexcept {
    mpfr_swap(&value_, &other.value_);
    return *this;
}

std::optional<Real> Real::parse(const std::string& text, int precision) {
    Real result(0.0, precision);
    char* end = nullptr;
    const int inexact = mpfr_strtofr(&result.value_, text.c_str(), &end, 0, MPFR_RNDZ);
    if (text.empty() || end != text.c_str() + text.size()) return std::nullopt;
    if (inexact != 0 && mpfr_min_prec(&result.value_) < precision)
        (inexact < 0 ? mpfr_nextabove : mpfr_nextbelow)(&result.value_);
    return result;
}

Real Real::exactly(long double value) {
    Real result(0.0, std::numeric_limits<long double>::digits);
    mpfr_set_ld(&result.value_, value, MPFR_RNDN);
    return result;
}

int Real::precision() const { return static_cast<int>(mpfr_get_prec(&value_)); }
bool Real::is_nan() const { return mpfr_nan_p(&value_) != 0; }
bool Real::is_infinite() const { return mpfr_inf_p(&value_) != 0; }
bool Real::is_zero() const { return mpfr_zero_p(&value_) != 0; }
bool Real::is_negative() const { return mpfr_signbit(&value_) != 0; }
long Real::exponent() const { return mpfr_get_exp(&value_) - 1; }
double Real::to_double() const {
    // MPFR's own NaN has the sign bit set, and so prints as -nan.
    return is_nan() ? std::numeric_limits<double>::quiet_NaN() : mpfr_get_d(&value_, MPFR_RNDN);
}

Real Real::with_precision(int precision) const {
    Real result(0.0, precision);
    mpfr_set(&result.value_, &value_, MPFR_RNDN);
    return result;
}

Integer Real::nearest() const {
    Integer result;
    mpfr_get_z(result.get_mpz_t(), &value_, MPFR_RNDN);
    return result;
}

Integer Real::floor() const {
    Integer result;
    mpfr_get_z(result.get_mpz_t(), &value_, MPFR_RNDD);
    return result;
}

std::string Real::to_string(int digits, char form) const {
    const std::string format = std::string("%.*R") + form;
    std::string text(mpfr_snprintf(nullptr, 0, format.c_str(), digits, &value_), ' ');
    mpfr_snprintf(text.data(), text.size() + 1, format.c_str(), digits, &value_);
    return text;
}

Real Real::apply(int (*function)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t)) const {
    Real result(0.0, precision());
    function(&result.value_, &value_, MPFR_RNDN);
    return result;
}

Real Real::apply(int (*function)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t),
                 const Real& other) const {
    Real result(0.0, std::max(precision(), other.precision()));
    function(&result.value_, &value_, &other.value_, MPFR_RNDN);
    return result;
}

Real ln2(int precision) { return log(Real(2.0, precision)); }

Integer log_step(int n, int bits) {
    return ldexp(log1p(ldexp(Real(1.0, working_precision(bits)), -n)), bits).nearest();
}

} // namespace flma
