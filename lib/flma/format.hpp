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

/// K, the number of steps of a log word's fraction from one power of two to the next.
Integer octave(Layout word);

/// A word stands for +-2^(a - bias) e^(b / 2^F), with b below K = RN(ln 2 * 2^F). In base 2
/// it has 2 in place of e, and K is 2^F.
struct Format {
    Layout word;
    int A = 0; ///< Fraction bits of the linear word.
    /// The log-to-linear converter p(), whose result has F + alpha bits. In both converters, I is 0
    /// if the converter was not asked for.
    ShiftAdd exp;
    ShiftAdd log;          ///< The linear-to-log converter q(), whose input has F + beta bits.
    bool extended = false; ///< mac skips the normalization of its product.

    /// With the table method these replace `exp` and `log`, which then hold only their widths.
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
    /// The user's choices for the two converters, whose widths are ignored. Each is empty if that
    /// converter is not needed.
    std::optional<Wishes> exp = Wishes{};
    std::optional<Wishes> log = Wishes{};
    bool extended = false;
    Method method = Method::shift_add; ///< Base 2 always uses the table method.
    /// The user's choices for the table method. Their functions, bases and widths are ignored.
    TableWishes exp_tables{};
    TableWishes log_tables{};
};

/// log32 and log64 use the paper's converters, except that log's divisor is wider. Other formats
/// derive their converters. Throws std::invalid_argument for parameters that are not legal.
Format make_format(const FormatWishes& wishes);

} // namespace flma
