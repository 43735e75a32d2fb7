// ln x and log2 x of any float, bit for bit. docs/accuracy.md describes the method and its bound.
#pragma once

#include "flma/float_functions.hpp"
#include "flma/table.hpp"

#include <optional>

namespace flma {

/// All widths count fractional bits. An x in [1/2, 2) is near, and any other is far.
struct FloatLogShape {
    Layout layout;      ///< Its base is the function's.
    int address = 0;    ///< Of the significand's table. With F bits, it holds the logarithm itself.
    int multiplier = 0; ///< Of its reciprocals.
    int cut = 0;        ///< Of the sum for a far x.
    int near_cut = 0;   ///< Of that for a near one.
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
    T offset = 0; ///< Is added to the residual.
    T value = 0;  ///< Minus the reciprocal's logarithm, at the near cut.
};

struct FloatLogTables {
    FloatLogShape shape;
    /// One for each address. Unless the table is direct, a last one serves the upper half of the
    /// first segment.
    std::vector<FloatLogEntry<Integer>> entries{};
    std::optional<Tables> wide{};
    std::vector<Integer> low_exponents{}; ///< These two add up to e ln 2, at the cut.
    std::vector<Integer> high_exponents{};
    std::vector<Integer> cubes{}; ///< At the near cut, by the top bits of the residual's magnitude.
    Integer far_offset = 0;       ///< Stands in for what a far sum leaves out.
    Digits scale{};               ///< log2 e, at the scale's cut.
    Integer scale_offset = 0;     ///< Makes up for the cut rows of its product.
    double error_ulp = 0;         ///< No input has a larger error, by a trial of all or by a bound.
};

/// The narrowest tables that are below 1 ulp on every input. Throws std::invalid_argument for a
/// layout that is wider than float64's.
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

    /// From a word to a word.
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
        // A negative sum is inverted, and not negated.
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

    /// z - z^2 / 2 for z = x - 1, in a wide format and next to 1.
    [[nodiscard]] std::optional<T> short_series(const T& fraction, bool negative) const {
        if (!wide_) return std::nullopt;
        const T z = negative ? T(fraction - power_of_two<T>(F_)) : T(fraction << 1);
        if (z >> (F_ + 1 - at_.series) != -int{negative}) return std::nullopt;
        return T((z << (at_.near_cut - F_ - 1)) -
                 half_square<T>(z << (at_.squared - F_ - 1), 2 * at_.squared - at_.near_cut));
    }

    /// Halves go up.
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
    int fine_; ///< The bits that only a near sum has.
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
