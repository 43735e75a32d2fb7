// e^x and 2^x of any float, bit for bit. docs/accuracy.md describes the method and its bound.
#pragma once

#include "flma/float_functions.hpp"
#include "flma/table.hpp"

namespace flma {

/// Range reduction: a ROM, addressed by the top bits of a fixed-point number, gives the multiple of
/// ln 2 to subtract from it.
template <class T>
struct ExpReduction {
    struct Entry {
        int multiples = 0;
        T offset = 0; ///< The address's value, less those multiples.
    };

    int below = 0; ///< The number of low bits that are not part of the address.
    std::vector<Entry> entries{};
};

struct FloatExpTables {
    Layout layout;         ///< Its `base` selects e^x or 2^x.
    int integer_bits = 0;  ///< From 2^integer_bits on, |x| overflows or underflows.
    int fraction_bits = 0; ///< The fractional bits of |x| in fixed point.
    /// For e^x in a narrow format: a table of each significand times log2 e, so that e^x can be
    /// computed as a power of 2.
    std::vector<Integer> scaled{};
    int scaled_bits = 0; ///< The fractional bits of the entries of `scaled`.
    /// For e^x in other formats: the range reductions. The last leaves a residual whose magnitude
    /// is below 0.6.
    std::vector<ExpReduction<Integer>> reductions{};
    Tables power{};       ///< The tables that exponentiate the residual.
    double error_ulp = 0; ///< An upper limit on the error, from trying every input or from a bound.

    [[nodiscard]] int working_bits() const {
        return std::max({layout.bits(), power.shape.working_bits(),
                         integer_bits + std::max(fraction_bits, scaled_bits) + 3});
    }
};

/// Derives the narrowest tables whose error is below 1 ulp on every input. Throws
/// std::invalid_argument for a layout that is wider than float64's.
std::shared_ptr<const FloatExpTables> derive_float_exp(Layout layout);

/// T must hold FloatExpTables::working_bits.
template <class T>
class FloatExp {
public:
    explicit FloatExp(const FloatExpTables& tables)
        : layout_(tables.layout), integer_bits_(tables.integer_bits),
          fraction_bits_(tables.fraction_bits),
          significand_bits_(tables.scaled.empty() ? layout_.F : tables.scaled_bits),
          scaled_(converted<T>(tables.scaled)), power_(tables.power) {
        for (const ExpReduction<Integer>& reduction : tables.reductions) {
            reductions_.push_back({reduction.below});
            for (const auto& entry : reduction.entries)
                reductions_.back().entries.push_back({entry.multiples, converted<T>(entry.offset)});
        }
    }

    /// The argument and the result are both float words.
    [[nodiscard]] T operator()(const T& word) const {
        const Fields<T> x = unpack(layout_, word);
        if (x.kind == Class::nan) return pack<T>(layout_, {Class::nan});
        const int exponent = x.exponent - layout_.bias();
        if (x.kind == Class::infinite || exponent >= integer_bits_)
            return pack<T>(layout_, {x.negative ? Class::zero : Class::infinite});

        T residual = x.kind == Class::zero ? T(0) : in_fixed_point(x.fraction, exponent);
        int twos = 0;
        for (const ExpReduction<T>& reduction : reductions_) {
            const auto& entry =
                reduction.entries[convert<std::int64_t>(T(residual >> reduction.below))];
            twos += entry.multiples;
            residual = low_bits(residual, reduction.below) + entry.offset;
        }
        // A truncated number stands for the midpoint of its step, so its one's complement is its
        // exact negation.
        if (reductions_.empty()) {
            twos = static_cast<int>(convert<std::int64_t>(T(residual >> fraction_bits_)));
            residual = low_bits<T>(x.negative ? T(~residual) : residual, fraction_bits_);
            if (x.negative) twos = ~twos;
        } else {
            if (x.negative) residual = ~residual;
            twos = (x.negative ? -twos : twos) - int{residual < 0};
        }
        const T significand = power_.unheld(residual);
        return pack<T>(layout_, {Class::finite, false,
                                 layout_.bias() + twos + int{bit(significand, layout_.F + 1)},
                                 low_bits(significand, layout_.F)});
    }

private:
    [[nodiscard]] T in_fixed_point(const T& fraction, int exponent) const {
        if (exponent < -fraction_bits_ - 1) return 0;
        return shifted<T>(scaled_.empty() ? T(fraction + power_of_two<T>(layout_.F))
                                          : scaled_[convert<std::int64_t>(fraction)],
                          exponent + fraction_bits_ - significand_bits_);
    }

    Layout layout_;
    int integer_bits_;
    int fraction_bits_;
    int significand_bits_;
    std::vector<T> scaled_;
    std::vector<ExpReduction<T>> reductions_;
    TableFunction<T> power_;
};

} // namespace flma
