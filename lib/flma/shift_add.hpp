// The shift-and-add exp and log with an Euler step, bit for bit.
#pragma once

#include "flma/real.hpp"

#include <algorithm>
#include <bit>
#include <vector>

namespace flma {

enum class Function { exp, log };

/// The most that v - E can pass 2^-n E by after log's step n, in units of 2^-p. Each step's
/// truncation adds one, which the growth of E hides as long as 2n <= p.
constexpr int log_residual_excess(int n, int p) { return std::max(0, n - p / 2); }

/// The paper's letters. All widths count fractional bits.
struct ShiftAdd {
    int x_bits = 23;
    int y_bits = 23;
    int I = 0; ///< The steps are n = 1 .. I-1.
    int l = 0; ///< Width of the logarithm L.
    int p = 0; ///< Width of the exponential E.
    int r = 0; ///< Low bits of the residual that the Euler step drops.
    int s = 0; ///< Width of log's divisor.
    bool euler = true;
    bool extended = false; ///< exp over [0, 2 ln 2), by a step n = 0.

    /// Width of both operands of exp's multiplier.
    [[nodiscard]] constexpr int w() const { return std::min(l - (I - 1) - r, p); }
    /// Enough for every value on the way.
    [[nodiscard]] constexpr int working_bits(Function function) const {
        const int excess_bits =
            static_cast<int>(std::bit_width(static_cast<unsigned>(log_residual_excess(I - 1, p))));
        const int euler_bits = function == Function::exp
                                   ? w() + l - I + 3
                                   : l + s + 2 + std::max(2 - I, excess_bits - p);
        return std::max({l + 2, p + 3, euler ? euler_bits : 0});
    }
};

/// The number of inputs that exp takes: those below ln 2, or below 2 ln 2 if extended.
inline Integer exp_domain(int x_bits, bool extended = false) {
    return ldexp(ln2(working_precision(x_bits)), x_bits + int{extended}).floor() + 1;
}

/// c(0) .. c(I-1).
template <class T>
std::vector<T> log_steps(const ShiftAdd& parameters) {
    std::vector<T> steps;
    steps.reserve(parameters.I);
    for (int n = 0; n < parameters.I; ++n) steps.push_back(convert<T>(log_step(n, parameters.l)));
    return steps;
}

template <class T>
class Exp {
public:
    explicit Exp(const ShiftAdd& parameters) : at_(parameters), steps_(log_steps<T>(parameters)) {}

    /// e^x as 2^doubled (1 + fraction); only the extended form ever doubles.
    struct Normalized {
        bool doubled;
        T fraction;
    };

    [[nodiscard]] Normalized normalized(const T& x) const {
        const auto [doubled, t] = unrounded(x);
        const T one = power_of_two<T>(at_.y_bits);
        return {doubled, std::min<T>(round_even(t, at_.p - at_.y_bits) - one, one - 1)};
    }

    /// The fraction of e^x; if extended, e^x with its two integer bits.
    [[nodiscard]] T operator()(const T& x) const {
        if (!at_.extended) return normalized(x).fraction;
        const auto [doubled, t] = unrounded(x);
        return std::min<T>(round_even<T>(t << int{doubled}, at_.p - at_.y_bits),
                           power_of_two<T>(at_.y_bits + 2) - 1);
    }

private:
    [[nodiscard]] std::pair<bool, T> unrounded(const T& x) const {
        const T one = power_of_two<T>(at_.p);
        T residual = x << (at_.l - at_.x_bits);
        const bool doubled = at_.extended && residual >= steps_[0];
        residual -= gated(doubled, steps_[0]);
        T product = one;
        for (int n = 1; n < at_.I; ++n) {
            const bool digit = residual >= steps_[n];
            residual -= gated(digit, steps_[n]);
            product += gated<T>(digit, product >> n);
        }
        if (!at_.euler) return {doubled, product};
        const int w = at_.w();
        const T cross = T((product - one) >> (at_.p - w)) * T(residual >> at_.r);
        return {doubled, product + shifted(residual, at_.p - at_.l) +
                             shifted(cross, at_.p - (w + at_.l - at_.r))};
    }

    ShiftAdd at_;
    std::vector<T> steps_;
};

template <class T>
class Log {
public:
    explicit Log(const ShiftAdd& parameters) : at_(parameters), steps_(log_steps<T>(parameters)) {}

    /// ln(1 + x).
    [[nodiscard]] T operator()(const T& x) const {
        T residual = x << (at_.p - at_.x_bits); // v - E
        T product = power_of_two<T>(at_.p);
        T sum = 0;
        for (int n = 1; n < at_.I; ++n) {
            const T term = product >> n;
            const bool digit = term <= residual;
            residual -= gated(digit, term);
            product += gated(digit, term);
            sum += gated(digit, steps_[n]);
        }
        if (at_.euler)
            sum += shifted<T>(residual >> at_.r, at_.r + at_.s + at_.l - at_.p) /
                   T(product >> (at_.p - at_.s));
        const int dropped = at_.l - at_.y_bits;
        return (sum + (power_of_two<T>(dropped) >> 1)) >> dropped;
    }

private:
    ShiftAdd at_;
    std::vector<T> steps_;
};

} // namespace flma
