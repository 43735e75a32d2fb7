// ln x and log2 x of any float, bit for bit. docs/accuracy.md describes the method and its bound.
#pragma once

#include "flma/float_functions.hpp"
#include "flma/table.hpp"

#include <optional>

namespace flma {

/// All widths count fractional bits. An x in [1/2, 2) is called near, and any other x far. The
/// logarithm of a near x can be tiny, so its sum keeps more bits. A cut is the number of fractional
/// bits that a sum keeps.
struct FloatLogShape {
    Layout layout; ///< Its `base` selects ln x or log2 x.
    /// The address bits of the significand's table. With F of them, the table is direct: it holds
    /// the logarithm itself.
    int address = 0;
    int multiplier = 0; ///< The width of the reciprocals in that table.
    int cut = 0;        ///< The width of the sum for a far x.
    int near_cut = 0;   ///< The width of the sum for a near x.
    int squared = 0;    ///< The bits of the residual that are squared.
    int cube_address = 0;
    /// A wide format uses the table method instead, and a series within 2^-series of 1.
    int series = 0;
    /// In base 2, the bits of the normalized ln x that are multiplied by log2 e.
    int scale_cut = 0;

    [[nodiscard]] bool direct() const { return address == layout.F; }
    /// The exponent's low bits, which address the first of its two tables.
    [[nodiscard]] int low_exponent_bits() const { return layout.E > 8 ? layout.E / 2 : layout.E; }
    [[nodiscard]] int residual_cut() const { return layout.F + multiplier; }
    [[nodiscard]] int working_bits() const {
        return std::max(
            {layout.bits(), layout.E + near_cut + 2, 2 * (squared - address - series) + 2});
    }
};

template <class T>
struct FloatLogEntry {
    Digits reciprocal{};
    T offset = 0; ///< A constant that is added to the residual.
    T value = 0;  ///< Minus the reciprocal's logarithm, with `near_cut` fractional bits.
};

struct FloatLogTables {
    FloatLogShape shape;
    /// One entry for each address. Unless the table is direct, an extra entry at the end serves the
    /// upper half of the first segment.
    std::vector<FloatLogEntry<Integer>> entries{};
    std::optional<Tables> wide{};
    /// An entry of this table plus one of `high_exponents` gives the unbiased exponent times ln 2,
    /// with `cut` fractional bits.
    std::vector<Integer> low_exponents{};
    std::vector<Integer> high_exponents{};
    /// The cubic term with `near_cut` fractional bits, indexed by the top bits of |residual|.
    std::vector<Integer> cubes{};
    Integer far_offset = 0;   ///< A constant that centres the far sum's error on zero.
    Digits scale{};           ///< log2 e, with `scale_cut` fractional bits.
    Integer scale_offset = 0; ///< Compensates for the truncated partial products of `scale`.
    double error_ulp = 0; ///< An upper limit on the error, from trying every input or from a bound.
};

/// Derives the narrowest tables whose error is below 1 ulp on every input. Throws
/// std::invalid_argument for a layout that is wider than float64's.
std::shared_ptr<const FloatLogTables> derive_float_log(Layout layout);

/// T must hold FloatLogShape::working_bits.
template <class T>
class FloatLog {
public:
    explicit FloatLog(const FloatLogTables& tables)
        : at_(tables.shape), F_(at_.layout.F), fine_(at_.near_cut - at_.cut),
          low_exponents_(converted<T>(tables.low_exponents)),
          high_exponents_(converted<T>(tables.high_exponents)), cubes_(converted<T>(tables.cubes)),
          far_offset_(converted<T>(tables.far_offset)), scale_(tables.scale),
          scale_offset_(converted<T>(tables.scale_offset)) {
        for (const FloatLogEntry<Integer>& entry : tables.entries)
            entries_.push_back(
                {entry.reciprocal, converted<T>(entry.offset), converted<T>(entry.value)});
        if (tables.wide) wide_.emplace(*tables.wide);
    }

    /// The argument and the result are both float words.
    [[nodiscard]] T operator()(const T& word) const {
        const Layout layout = at_.layout;
        const Fields<T> x = unpack(layout, word);
        if (x.kind == Class::zero) return pack<T>(layout, {Class::infinite, true});
        if (x.kind == Class::nan || x.negative) return pack<T>(layout, {Class::nan});
        if (x.kind == Class::infinite) return word;

        const bool negative = x.exponent < layout.bias();
        const bool near = x.exponent == layout.bias() - int{negative};
        const int low_bits_of_exponent = at_.low_exponent_bits();
        const T whole = low_exponents_[low_bits(x.exponent, low_bits_of_exponent)] +
                        high_exponents_[x.exponent >> low_bits_of_exponent];
        const std::optional<T> series = near ? short_series(x.fraction, negative) : std::nullopt;
        // The magnitude of a negative sum is taken as its one's complement, without the +1.
        const T flip = -int{negative};
        if (series) return rounded(*series ^ flip, negative);
        if (near && !wide_)
            return rounded(((whole << fine_) + near_sum(x.fraction)) ^ flip, negative);
        return rounded(T((whole + far_sum(x.fraction)) ^ flip) << fine_, negative);
    }

private:
    [[nodiscard]] const FloatLogEntry<T>& entry_of(const T& fraction) const {
        const int below = F_ - at_.address;
        const bool upper_half_of_first = below > 0 && fraction >> (below - 1) == 1;
        return upper_half_of_first ? entries_.back()
                                   : entries_[convert<std::int64_t>(T(fraction >> below))];
    }
    /// The significand times the reciprocal, less 1. It is exact.
    [[nodiscard]] T residual(const FloatLogEntry<T>& entry, const T& fraction) const {
        return entry.offset + digit_rows(low_bits(fraction, F_ - at_.address), entry.reciprocal, 0);
    }
    [[nodiscard]] T squared_part(const T& r) const {
        return shifted(r, at_.squared - at_.residual_cut());
    }

    [[nodiscard]] T far_sum(const T& fraction) const {
        if (wide_) return wide_->held(fraction);
        const FloatLogEntry<T>& entry = entry_of(fraction);
        T value = (entry.value >> fine_) + far_offset_;
        if (at_.direct()) return value;
        const T r = residual(entry, fraction);
        return value + shifted(r, at_.cut - at_.residual_cut()) -
               half_square(squared_part(r), 2 * at_.squared - at_.cut);
    }

    [[nodiscard]] T near_sum(const T& fraction) const {
        const FloatLogEntry<T>& entry = entry_of(fraction);
        if (at_.direct()) return entry.value;
        const T r = residual(entry, fraction);
        const T short_r = squared_part(r);
        const T flip = -int{r < 0};
        const T cube = cubes_[convert<std::int64_t>(
            T((short_r ^ flip) >> (at_.squared - at_.address - at_.cube_address)))];
        return entry.value + (r << (at_.near_cut - at_.residual_cut())) -
               half_square(short_r, 2 * at_.squared - at_.near_cut) + (r < 0 ? T(-cube) : cube);
    }

    /// The series z - z^2 / 2 for z = x - 1. Returns nothing unless the format is wide and x is
    /// within 2^-series of 1.
    [[nodiscard]] std::optional<T> short_series(const T& fraction, bool negative) const {
        if (!wide_) return std::nullopt;
        const T z = negative ? T(fraction - power_of_two<T>(F_)) : T(fraction << 1);
        if (z >> (F_ + 1 - at_.series) != -int{negative}) return std::nullopt;
        return T((z << (at_.near_cut - F_ - 1)) -
                 half_square<T>(z << (at_.squared - F_ - 1), 2 * at_.squared - at_.near_cut));
    }

    /// Normalizes the magnitude and rounds it to a float word. Ties round away from zero.
    [[nodiscard]] T rounded(T magnitude, bool negative) const {
        if (magnitude == 0) return 0;
        int exponent = at_.layout.bias() - at_.near_cut;
        if (!scale_.empty()) {
            const int excess = bit_length(magnitude) - 1 - at_.scale_cut;
            magnitude =
                scale_offset_ + digit_rows(shifted(magnitude, -excess), scale_, -at_.scale_cut);
            exponent += excess;
        }
        const int top = bit_length(magnitude) - 1;
        const T significand = (shifted(magnitude, F_ + 1 - top) + 1) >> 1;
        return pack<T>(at_.layout,
                       {Class::finite, negative, exponent + top + int{bit(significand, F_ + 1)},
                        low_bits(significand, F_)});
    }

    FloatLogShape at_;
    int F_;
    int fine_; ///< The number of extra low bits that a near sum has.
    std::vector<FloatLogEntry<T>> entries_;
    std::optional<TableFunction<T>> wide_;
    std::vector<T> low_exponents_;
    std::vector<T> high_exponents_;
    std::vector<T> cubes_;
    T far_offset_;
    Digits scale_;
    T scale_offset_;
};

} // namespace flma
