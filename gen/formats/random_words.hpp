// Random words: typical ones for estimating energy, and corner cases for verification.
#pragma once

#include "base/random.hpp"
#include "flma/floating.hpp"
#include "flma/real.hpp"

namespace flmagen {

flma::Integer random_bits(Random& random, int width);
flma::Integer random_below(Random& random, const flma::Integer& limit);
/// A word with long runs of ones and zeros, which cause long carry chains and rounding ties.
flma::Integer random_runs(Random& random, int width);

inline constexpr int double_fraction_bits = 52;

/// A random real number, of any precision.
struct RandomReal {
    double value = 0;
    std::uint64_t tail_seed = 0;

    /// The value, extended with random bits below a double's LSB. Without them the low bits of a
    /// wider word would stay at zero, and use no switching energy.
    [[nodiscard]] flma::Real with_tail() const;
    /// The number to round from, for a word with `fraction_bits` fraction bits.
    [[nodiscard]] flma::Real for_words_of(int fraction_bits) const {
        return fraction_bits <= double_fraction_bits ? flma::Real(value, 53) : with_tail();
    }
};

RandomReal normal_real(Random& random);

/// A random float or log word, biased towards special values, extremes and near cancellation with
/// `other`. Its fraction is below `fraction_limit`.
flma::Integer corner_word(Random& random, flma::Layout layout, const flma::Integer& fraction_limit,
                          const std::optional<flma::Integer>& other);

} // namespace flmagen
