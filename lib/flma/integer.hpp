// Bit operations with one interface for machine integers and for arbitrary-precision integers.
#pragma once

#include <gmpxx.h>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <type_traits>

namespace flma {

/// The models are templates over a signed type: std::int64_t, Int128 or Integer.
using Integer = mpz_class;
__extension__ using Int128 = __int128;

/// The narrowest of the three that holds magnitudes of this many bits.
template <int bits>
using IntegerFor = std::conditional_t<(bits < 64), std::int64_t,
                                      std::conditional_t<(bits < 128), Int128, Integer>>;

/// Calls `body` with a zero of the type that IntegerFor would pick, for a width known only at run
/// time.
template <class Body>
auto with_integer_for(int bits, const Body& body) {
    if (bits < 64) return body(std::int64_t{});
    if (bits < 128) return body(Int128{});
    return body(Integer{});
}

template <class T>
inline constexpr bool is_machine_integer = !std::is_same_v<T, Integer>;

template <class T = Integer>
T power_of_two(int exponent) {
    return T(1) << exponent;
}

template <class T>
T low_bits(const T& value, int count) {
    return value & (power_of_two<T>(count) - 1);
}

template <class T>
bool bit(const T& value, int index) {
    if constexpr (is_machine_integer<T>)
        return (value >> index & 1) != 0;
    else
        return mpz_tstbit(value.get_mpz_t(), index) != 0;
}

/// Shifts left by a positive count, and right (rounding towards minus infinity) by a negative one.
template <class T>
T shifted(const T& value, int count) {
    return count >= 0 ? T(value << count) : T(value >> -count);
}

/// An arithmetic right shift by any count that is not negative. The count is clamped, since
/// shifting a machine integer by its width or more would be undefined.
template <class T>
T shifted_down(const T& value, int count) {
    if constexpr (is_machine_integer<T>)
        count = std::min(count, static_cast<int>(8 * sizeof(T)) - 1);
    return value >> count;
}

/// The number of significant bits in the value, which must not be negative.
template <class T>
int bit_length(const T& value) {
    if constexpr (std::is_same_v<T, Integer>) {
        return value == 0 ? 0 : static_cast<int>(mpz_sizeinbase(value.get_mpz_t(), 2));
    } else {
        if constexpr (sizeof(T) > 8)
            if (value >> 64 != 0) return 64 + bit_length(static_cast<std::int64_t>(value >> 64));
        return 64 - std::countl_zero(static_cast<std::uint64_t>(value));
    }
}

/// The value if `keep`, else 0. Callers pass unpredictable bits as `keep`, so on machine integers
/// this must not branch.
template <class T>
T gated(bool keep, const T& value) {
    if constexpr (is_machine_integer<T>)
        return value & -static_cast<T>(keep);
    else
        return keep ? value : T(0);
}

/// The quotient rounded up, for a positive divisor and a dividend that is not negative.
template <class T>
T divided_up(const T& dividend, const T& divisor) {
    return (dividend + divisor - 1) / divisor;
}

/// Drops the low `count` bits, rounding to nearest with ties to even.
template <class T>
T round_even(const T& value, int count) {
    if (count <= 0) return value << -count;
    return (value + (power_of_two<T>(count - 1) - 1) + int{bit(value, count)}) >> count;
}

/// Converts between the three integer types. The value must fit, and must not be negative.
template <class To, class From>
To convert(const From& value) {
    if constexpr (std::is_same_v<To, From>) {
        return value;
    } else if constexpr (std::is_same_v<From, Integer>) {
        const auto low = static_cast<To>(mpz_getlimbn(value.get_mpz_t(), 0));
        if constexpr (sizeof(To) > 8)
            return low | static_cast<To>(mpz_getlimbn(value.get_mpz_t(), 1)) << 64;
        else
            return low;
    } else if constexpr (std::is_same_v<To, Integer>) {
        Integer wide = static_cast<unsigned long>(value);
        if constexpr (sizeof(From) > 8)
            if (value >> 64 != 0) wide += Integer(static_cast<unsigned long>(value >> 64)) << 64;
        return wide;
    } else {
        return static_cast<To>(value);
    }
}

/// As `convert`, for a value of either sign.
template <class T>
T converted(const Integer& value) {
    return value < 0 ? T(-convert<T>(Integer(-value))) : convert<T>(value);
}

} // namespace flma
