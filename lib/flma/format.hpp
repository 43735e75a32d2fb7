// The parameters of a logarithmic format and of its converters.
#pragma once

#include "flma/derive.hpp"
#include "flma/floating.hpp"
#include "flma/table_derive.hpp"

namespace flma {

inline constexpr int min_exponent_bits = 3;
inline constexpr int max_exponent_bits = 15;
inline constexpr int min_fraction_bits = 2;
inline constexpr int max_fraction_bits = 240;

enum class Method { shift_add, table };

/// K, the steps of a log word's fraction from one power of two to the next.
Integer octave(Layout word);

/// A word stands for +-2^(a - bias) e^(b / 2^F), with b below K = RN(ln 2 * 2^F). In base 2
/// it has 2 in place of e, and K is 2^F.
struct Format {
    Layout word;
    int A = 0;    ///< Fraction bits of the linear word.
    ShiftAdd exp; ///< p(), to F + alpha bits. Has I = 0 if it was not asked for, as has the next.
    ShiftAdd log; ///< q(), from F + beta bits.
    bool extended = false; ///< mac skips the normalization of its product.

    /// With the table method these stand for `exp` and `log`, which then hold only their widths.
    std::shared_ptr<const Tables> exp_tables{};
    std::shared_ptr<const Tables> log_tables{};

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
    Method method = Method::shift_add; ///< Base 2 has tables whatever this says.
    TableWishes exp_tables{};          ///< Their functions, bases and widths are ignored.
    TableWishes log_tables{};
};

/// log32 and log64 take the paper's converters, but for a wider divisor; others derive theirs.
/// Throws std::invalid_argument for parameters that are not legal.
Format make_format(const FormatWishes& wishes);

} // namespace flma
