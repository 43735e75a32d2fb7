// ELMA, the exact log-linear multiply-add: sums products of log words in a fixed-point, two's
// complement accumulator.
#pragma once

#include "flma/arithmetic.hpp"

namespace flma {

/// The weights of an accumulator's sign bit and of its last bit, as powers of two.
struct Window {
    int msb = 0;
    int lsb = 0;

    [[nodiscard]] int bits() const { return msb - lsb + 1; }
};

/// The window that holds every bit of every product, with room to sum 2^16 of the largest products.
inline Window whole_range(const Format& format) {
    return {format.word.bias() + 17, 1 - format.word.bias() - format.exp.y_bits};
}

class Elma {
public:
    Elma(const Format& format, Window window) : arithmetic_(format), window_(window) {}

    struct Sum {
        Integer bits = 0;      ///< Wrapped to the window.
        bool overflow = false; ///< Sticky: once set, it stays set.
    };

    /// a * b + c. The bits of the product's magnitude that lie below the window are truncated.
    [[nodiscard]] Sum mac(const Integer& a, const Integer& b, const Sum& c) const {
        const Layout linear = arithmetic_.format().linear();
        const Fields<Integer> term = unpack(linear, arithmetic_.linear_product(a, b));
        Integer sum = value_of(c.bits);
        if (term.kind == Class::finite)
            sum += (term.negative ? -1 : 1) *
                   shifted<Integer>(term.fraction + power_of_two(linear.F),
                                    term.exponent - linear.bias() - linear.F - window_.lsb);
        const Integer bits = low_bits(sum, window_.bits());
        return {bits, c.overflow || term.kind >= Class::infinite || value_of(bits) != sum};
    }

    /// The exact sum converted to a log word by q(), or NaN after an overflow.
    [[nodiscard]] Integer to_log(const Sum& sum) const {
        const Integer magnitude = abs(value_of(sum.bits));
        const int top = std::max(0, bit_length(magnitude) - 1);
        const Class kind = sum.overflow ? Class::nan : magnitude == 0 ? Class::zero : Class::finite;
        return arithmetic_.to_log({kind, value_of(sum.bits) < 0,
                                   top + window_.lsb + arithmetic_.format().word.bias(),
                                   low_bits(magnitude, top)},
                                  top);
    }

private:
    [[nodiscard]] Integer value_of(const Integer& bits) const {
        return bit(bits, window_.bits() - 1) ? Integer(bits - power_of_two(window_.bits())) : bits;
    }

    Arithmetic<Integer> arithmetic_;
    Window window_;
};

} // namespace flma
