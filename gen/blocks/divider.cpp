#include "gen/blocks/divider.hpp"

#include <algorithm>

namespace flmagen {
namespace {

Word restoring(Builder& b, Adder adder, const Word& dividend, const Word& divisor, int bits) {
    Word quotient(bits);
    Word remainder = shifted(dividend, -bits);
    for (int i = bits - 1; i >= 0; --i) {
        remainder =
            concatenate({slice(dividend, i, 1),
                         resized(remainder, std::min(width_of(remainder), width_of(divisor)))});
        const auto [difference, borrow] = subtract(b, adder, remainder, divisor);
        quotient[i] = !borrow;
        remainder = select(b, borrow, remainder, resized(difference, width_of(remainder)));
        b.prefer_cut();
    }
    return quotient;
}

/// A negative remainder is not restored. The next row adds the divisor instead of subtracting it.
Word non_restoring(Builder& b, Adder adder, const Word& dividend, const Word& divisor, int bits) {
    Word quotient(bits);
    Word remainder = shifted(dividend, -bits);
    Signal fitted = high;
    for (int i = bits - 1; i >= 0; --i) {
        remainder = concatenate({slice(dividend, i, 1), resized(remainder, width_of(divisor))});
        remainder = add_or_subtract(b, adder, remainder, divisor, fitted);
        quotient[i] = fitted = !remainder.back();
        b.prefer_cut();
    }
    return set_if(b, !any(b, divisor), quotient);
}

} // namespace

Word divide(Builder& b, Adder adder, Recurrence recurrence, const Word& dividend,
            const Word& divisor, int bits) {
    return (recurrence == Recurrence::restoring ? restoring : non_restoring)(b, adder, dividend,
                                                                             divisor, bits);
}

} // namespace flmagen
