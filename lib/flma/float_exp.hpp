// e^x and 2^x of any float, bit for bit. docs/accuracy.md describes the method and its bound.
#pragma once

#include "flma/float_functions.hpp"
#include "flma/table.hpp"

namespace flma {

/// Takes whole multiples of ln 2 off a fixed-point number, as its top bits decide.
template <class T>
struct ExpReduction {
    struct Entry {
        int multiples = 0;
        T offset = 0; ///< The address's value, less those multiples.
    };

    int below = 0; ///< The bits under the address.
    std::vector<Entry> entries{};
};

struct FloatExpTables {
    Layout layout;         ///< Its base is the function's.
    int integer_bits = 0;  ///< From 2^integer_bits on, |x| overflows or underflows.
    int fraction_bits = 0; ///< Of |x| in fixed point.
    /// In a narrow format, each significand times log2 e, which leaves a power of 2 to be found.
    std::vector<Integer> scaled{};
    int scaled_bits = 0; ///< The fractional bits of those.
    /// In base e otherwise. The last leaves a residual below 0.6 in size.
    std::vector<ExpReduction<Integer>> reductions{};
    Tables power{};       ///< Of the residual.
    double error_ulp = 0; ///< No input has a larger error, by a trial of all or by a bound.

    [[nodiscard]] int working_bits() const {
        return std::max({layout.bits(), power.shape.working_bits(),
                         integer_bits + std::max(fraction_bits, scaled_bits) + 3});
    }
};

/// The narrowest tables that are below 1 ulp on every input. Throws std::invalid_argument for a
/// layout that is wider than float64's.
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

    /// From a word to a word.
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
        // Inverting a number that was cut negates it, since each stands for the middle of a step.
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
