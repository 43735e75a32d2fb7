// The shift-and-add exp and log with an Euler step, bit for bit.
#pragma once

#include "flma/real.hpp"

#include <algorithm>
#include <bit>
#include <span>
#include <vector>

namespace flma {

enum class Function { exp, log };

/// The most by which log's residual v - E can exceed 2^-n E after step n, in units of 2^-p. Each
/// step's truncation adds one unit. While 2n <= p, the step also makes E larger, which raises the
/// limit 2^-n E by at least as much, so no excess builds up.
constexpr int log_residual_excess(int n, int p) { return std::max(0, n - p / 2); }

/// The parameters of shift-and-add, named by the paper's letters; see docs/accuracy.md. All widths
/// count fractional bits.
struct ShiftAdd {
    int x_bits = 23;
    int y_bits = 23;
    int I = 0; ///< The steps are n = 1 .. I-1.
    int l = 0; ///< Width of the logarithm L.
    int p = 0; ///< Width of the exponential E.
    int r = 0; ///< Low bits of the residual that the Euler step drops.
    int s = 0; ///< Width of log's divisor.
    bool euler = true;
    bool extended = false; ///< Extends exp's domain to [0, 2 ln 2) with an extra step n = 0.

    /// Width of both operands of exp's multiplier.
    [[nodiscard]] constexpr int w() const { return std::min(l - (I - 1) - r, p); }
    /// The bits that the model's integer type needs, to hold every intermediate value.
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

/// The constants c(n) = ln(1 + 2^-n) for n = 0 .. I-1, rounded to l bits.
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
        const Steps steps = take_steps(x);
        return {steps.doubled, fraction(steps)};
    }

    /// The fraction of e^x; if extended, e^x with its two integer bits.
    [[nodiscard]] T operator()(const T& x) const { return result(take_steps(x)); }

    /// Replaces each input by its result. This is faster than separate calls when consecutive
    /// inputs are close in value.
    template <class Word>
    void apply(std::span<Word> words) const {
        constexpr std::size_t group_size = 64; // a larger group shares its steps less often
        for (std::size_t first = 0; first < words.size(); first += group_size)
            apply_to_group(words.subspan(first, std::min(group_size, words.size() - first)));
    }

private:
    /// The state after the shift-and-add steps, before the Euler step.
    struct Steps {
        bool doubled;
        T residual;
        T product;
    };

    [[nodiscard]] T widened(const T& x) const { return x << (at_.l - at_.x_bits); }

    [[nodiscard]] Steps take_steps(const T& x) const {
        T residual = widened(x);
        const bool doubled = at_.extended && residual >= steps_[0];
        residual -= gated(doubled, steps_[0]);
        T product = power_of_two<T>(at_.p);
        for (int n = 1; n < at_.I; ++n) {
            const bool digit = residual >= steps_[n];
            residual -= gated(digit, steps_[n]);
            product += gated<T>(digit, product >> n);
        }
        return {doubled, residual, product};
    }

    /// If the steps subtract the same total from the smallest input as from the largest, then every
    /// input between them takes the same steps, which need to be computed only once.
    template <class Word>
    void apply_to_group(std::span<Word> words) const {
        const auto ends = std::minmax_element(words.begin(), words.end());
        const T least = static_cast<T>(*ends.first);
        const T most = static_cast<T>(*ends.second);
        Steps steps = take_steps(least);
        const T taken = widened(least) - steps.residual;
        const bool shared = taken == widened(most) - take_steps(most).residual;
        for (Word& word : words) {
            steps.residual = widened(static_cast<T>(word)) - taken;
            word = shared ? result(steps) : (*this)(static_cast<T>(word));
        }
    }

    [[nodiscard]] T fraction(const Steps& steps) const {
        const T one = power_of_two<T>(at_.y_bits);
        return std::min<T>(round_even(unrounded(steps), at_.p - at_.y_bits) - one, one - 1);
    }

    [[nodiscard]] T result(const Steps& steps) const {
        if (!at_.extended) return fraction(steps);
        return std::min<T>(
            round_even<T>(unrounded(steps) << int{steps.doubled}, at_.p - at_.y_bits),
            power_of_two<T>(at_.y_bits + 2) - 1);
    }

    [[nodiscard]] T unrounded(const Steps& steps) const {
        if (!at_.euler) return steps.product;
        const int w = at_.w();
        const T cross =
            T((steps.product - power_of_two<T>(at_.p)) >> (at_.p - w)) * T(steps.residual >> at_.r);
        return steps.product + shifted(steps.residual, at_.p - at_.l) +
               shifted(cross, at_.p - (w + at_.l - at_.r));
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

/// Replaces each input of an exp or a log by its result.
template <class T, template <class> class Model, class Word>
void apply_model(const Model<T>& model, std::span<Word> words) {
    if constexpr (std::is_same_v<Model<T>, Exp<T>>)
        model.apply(words);
    else
        for (Word& word : words) word = model(static_cast<T>(word));
}

} // namespace flma
