// The parameters of a logarithmic format and of its converters.
#pragma once

#include "flma/derive.hpp"
#include "flma/floating.hpp"

namespace flma {

inline constexpr int min_exponent_bits = 3;
inline constexpr int max_exponent_bits = 15;
inline constexpr int max_fraction_bits = 240;

/// A word stands for +-2^(a - bias) e^(b / 2^F), with b below K = RN(ln 2 * 2^F).
struct Format {
    Layout word;
    int A = 0;    ///< Fraction bits of the linear word.
    ShiftAdd exp; ///< p(), to F + alpha bits. Has I = 0 if it was not asked for, as has the next.
    ShiftAdd log; ///< q(), from F + beta bits.
    bool extended = false; ///< mac skips the normalization of its product.

    [[nodiscard]] Layout linear() const { return {word.E, A}; }
    [[nodiscard]] int working_bits() const;
};

struct FormatWishes {
    Layout word;
    int alpha = 1;
    int beta = 1;
    std::optional<int> A{};
    std::optional<Wishes> exp = Wishes{}; ///< Their widths are ignored. None if not needed.
    std::optional<Wishes> log = Wishes{};
    bool extended = false;
};

/// log32 and log64 take the paper's converters, but for a wider divisor; others derive theirs.
/// Throws std::invalid_argument for parameters that are not legal.
Format make_format(const FormatWishes& wishes);

} // namespace flma
