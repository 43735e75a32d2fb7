// exp and log by the table method, bit for bit. docs/accuracy.md describes it.
#pragma once

#include "flma/floating.hpp"
#include "flma/shift_add.hpp"

#include <cstdint>
#include <memory>

namespace flma {

/// The sizes of the tables and sums. All widths count fractional bits. A cut is the number of
/// fractional bits that a sum keeps; its lower columns are dropped.
struct TableShape {
    Function function = Function::exp;
    Base base = Base::e;
    int x_bits = 23;
    int y_bits = 23;
    bool extended = false; ///< e^x over [0, 2 ln 2), with a bit that doubles the result.
    int address = 0;       ///< The bits of x that address the first table.
    /// The number of range reductions. With none, the table holds a value and a slope.
    int reductions = 0;
    int step = 0;       ///< The bits by which each later table shrinks the residual.
    int multiplier = 0; ///< Width of the first table's multiplier or slope.
    int cut = 0;        ///< The cut of the final sum.
    int inner_cut = 0;  ///< The cut of the residuals, and of exp's inner products.
    int square_cut = 0;
    /// Set for the exp inside FloatExp. Its x was truncated from a longer number, and so stands for
    /// the midpoint of its step.
    bool midpoints = false;
    /// In base e, FloatExp's x is signed, and spans this many segments on each side of 0. The
    /// result for a negative x is doubled.
    int signed_segments = 0;

    [[nodiscard]] bool direct() const { return reductions == 0 && address == x_bits; }
    /// The number of inputs.
    [[nodiscard]] Integer domain() const {
        return function == Function::exp && base == Base::e ? exp_domain(x_bits, extended)
                                                            : power_of_two(x_bits);
    }
    /// The bits that the model's integer type needs, to hold every intermediate value for any legal
    /// parameters.
    [[nodiscard]] int working_bits() const {
        return std::max({x_bits, y_bits, cut, inner_cut, square_cut}) + 8;
    }
    bool operator==(const TableShape&) const = default;
};

/// A number recoded as radix-4 digits from -1 to 2, the least significant first.
using Digits = std::vector<std::int8_t>;
Digits radix4_digits(Integer value);

/// u * digits * 2^shift, as the hardware's partial products give it. Each row is truncated below
/// 2^0, and a negative row is a one's complement, without the +1.
template <class T>
T digit_rows(const T& u, const Digits& digits, int shift) {
    T sum = 0;
    for (const std::int8_t digit : digits) {
        sum += shifted<T>(u * int{digit} - int{digit < 0}, shift);
        shift += 2;
    }
    return sum;
}

/// r^2 / 2 in units of 2^dropped, from a folded squarer that omits the columns below that weight.
/// The magnitude of a negative r is taken as its one's complement.
template <class T>
T half_square(const T& r, int dropped) {
    const T magnitude = r ^ gated<T>(r < 0, -1);
    T sum = 0;
    for (int i = std::max(0, (dropped + 2) / 2); (magnitude >> i) != 0; ++i)
        sum += gated<T>(bit(magnitude, i), shifted<T>(low_bits(magnitude, i), i - dropped) +
                                               power_of_two<T>(2 * i - 1 - dropped));
    return sum;
}

template <class T>
struct TableEntry {
    T multiplier = 0; ///< Every table but the first stores the multiplier minus 1.
    Digits digits{};  ///< The multiplier in radix-4 digits.
    T offset = 0;     ///< A constant that is added to the residual.
    T value = 0;      ///< A term of the final sum. exp's reductions have none.
    bool doubled = false;
};

template <class T>
struct TableStage {
    int reach = 0; ///< The weight of the address's last bit is 2^-reach.
    int multiplier_bits = 0;
    int first = 0; ///< The address of the first entry; later tables' addresses are signed.
    std::vector<TableEntry<T>> entries{};
    int residual_bits = 0; ///< The two's complement width of the residual after this table.
    /// The two's complement width of what exp multiplies by this table's digits.
    int factor_bits = 0;
};

/// The contents of the ROMs, which the shape alone decides.
struct Tables {
    TableShape shape;
    std::vector<TableStage<Integer>> stages{};
    Digits scale{}; ///< The constant factor of base 2: ln 2 for exp, and 1 / ln 2 for log.
    int scale_bits = 0;
    int tail_bits = 0;      ///< The two's complement width of the series r + r^2/2 or r - r^2/2.
    double bound_ulp = 0;   ///< The proved error bound, which includes the final rounding.
    double worst_ulp = 0;   ///< The worst error if every input was tried, and otherwise the bound.
    bool monotonic = false; ///< True only if the result is known to be monotonic.
    /// Whether the final sum can fall below or rise above the result's range, and so needs a clamp.
    bool underflows = true;
    bool overflows = true;
};

template <class T>
class TableFunction {
public:
    explicit TableFunction(const Tables& tables)
        : at_(tables.shape), scale_(tables.scale), scale_bits_(tables.scale_bits) {
        for (const TableStage<Integer>& stage : tables.stages) {
            stages_.push_back({stage.reach, stage.multiplier_bits, stage.first});
            for (const TableEntry<Integer>& entry : stage.entries)
                stages_.back().entries.push_back({converted<T>(entry.multiplier), entry.digits,
                                                  converted<T>(entry.offset),
                                                  converted<T>(entry.value), entry.doubled});
        }
    }

    /// The fraction of exp, or log of 1 + x.
    [[nodiscard]] T operator()(const T& x) const { return low_bits(held(x), at_.y_bits); }

    /// The result, including exp's leading one, clamped to its range. An extended exp's result is
    /// below 4, and exceeds 2 only in the segment that contains ln 2.
    [[nodiscard]] T held(const T& x) const {
        const bool exp = at_.function == Function::exp;
        return std::clamp<T>(unheld(x), gated(exp, power_of_two<T>(at_.y_bits)),
                             power_of_two<T>(at_.y_bits + int{exp} + int{at_.extended}) - 1);
    }
    [[nodiscard]] T unheld(const T& x) const {
        const T sum = at_.reductions == 0             ? interpolated(x)
                      : at_.function == Function::exp ? exponential(x)
                                                      : logarithm(x);
        return shifted(sum, at_.y_bits - at_.cut);
    }
    /// Whether an extended exp's result for this x must be multiplied by 2.
    [[nodiscard]] bool doubled(const T& x) const { return look_up(0, x, at_.x_bits).doubled; }

    /// An entry of the first table, which the Tuner adjusts in place.
    [[nodiscard]] TableEntry<T>& first_entry(std::size_t address) {
        return stages_[0].entries[address];
    }

private:
    [[nodiscard]] const TableEntry<T>& look_up(std::size_t k, const T& residual, int bits) const {
        const TableStage<T>& stage = stages_[k];
        return stage
            .entries[convert<std::int64_t>(T((residual >> (bits - stage.reach)) - stage.first))];
    }

    [[nodiscard]] T interpolated(const T& x) const {
        const TableEntry<T>& entry = look_up(0, x, at_.x_bits);
        return entry.value + digit_rows(low_bits(x, at_.x_bits - at_.address), entry.digits,
                                        at_.cut - at_.x_bits - at_.multiplier);
    }

    [[nodiscard]] T square(const T& residual) const {
        return half_square(residual, 2 * at_.inner_cut - at_.square_cut);
    }

    [[nodiscard]] T exponential(const T& x) const {
        const TableEntry<T>& entry = look_up(0, x, at_.x_bits);
        const T low = low_bits(x, at_.x_bits - at_.address);
        const int shift = at_.inner_cut - at_.x_bits;
        const T residual =
            entry.offset + (at_.base == Base::e ? shifted(low, shift)
                                                : digit_rows(low, scale_, shift - scale_bits_));
        return (entry.multiplier << (at_.cut - at_.multiplier)) +
               (power_of_two<T>(std::max(0, at_.cut - at_.y_bits)) >> 1) +
               digit_rows(exp_minus_one(1, residual), entry.digits,
                          at_.cut - factor_cut(0) - at_.multiplier);
    }

    /// The fractional bits of what table k's digits multiply.
    [[nodiscard]] int factor_cut(std::size_t k) const {
        return k + 1 == stages_.size() ? at_.square_cut : at_.inner_cut;
    }

    /// e^r - 1 for the residual r that enters table k.
    [[nodiscard]] T exp_minus_one(std::size_t k, const T& residual) const {
        const int inner = at_.inner_cut;
        if (k == stages_.size()) return (residual << (at_.square_cut - inner)) + square(residual);
        const TableEntry<T>& entry = look_up(k, residual, inner);
        const T factor =
            exp_minus_one(k + 1, low_bits(residual, inner - stages_[k].reach) + entry.offset);
        const int bits = stages_[k].multiplier_bits;
        return (entry.multiplier << (inner - bits)) + shifted(factor, inner - factor_cut(k)) +
               digit_rows(factor, entry.digits, inner - factor_cut(k) - bits);
    }

    [[nodiscard]] T logarithm(const T& x) const {
        const int inner = at_.inner_cut;
        T residual = x;
        T sum = 0;
        for (std::size_t k = 0; k < stages_.size(); ++k) {
            const int bits = k == 0 ? at_.x_bits : inner;
            const TableEntry<T>& entry = look_up(k, residual, bits);
            const T low = low_bits(residual, bits - stages_[k].reach);
            residual = entry.offset + gated(k > 0, low) +
                       digit_rows(low, entry.digits, inner - bits - stages_[k].multiplier_bits);
            sum += entry.value;
        }
        if (at_.base == Base::e)
            return sum + shifted(residual, at_.cut - inner) -
                   (square(residual) << (at_.cut - at_.square_cut));
        return sum + digit_rows<T>((residual << (at_.square_cut - inner)) - square(residual),
                                   scale_, at_.cut - at_.square_cut - scale_bits_);
    }

    TableShape at_;
    Digits scale_;
    int scale_bits_;
    std::vector<TableStage<T>> stages_;
};

} // namespace flma
