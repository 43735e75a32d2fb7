#include "gen/dot/products.hpp"

namespace flmagen {

flma::Window RealProduct::whole_range() const {
    constexpr int carry_bits = 16;
    constexpr int least_exponent = 2; // each field is at least 1
    return {largest_exponent() - 2 * layout().bias() + integer_bits() + carry_bits,
            least_exponent + unit_exponent()};
}

ProductHead RealProduct::head_of(Builder& b, Choices& choices, int exponent_bits, const Unpacked& x,
                                 const Unpacked& y, Signal carry) {
    b.begin_block({"exponent", "Adds the exponents"});
    const Signal zero = b.either(x.zero, y.zero);
    const Signal infinite = b.either(x.infinite, y.infinite);
    return {.negative = b.differ(x.negative, y.negative),
            .zero = zero,
            .infinite = infinite,
            .nan = any(b, {x.nan, y.nan, b.both(zero, infinite)}),
            .exponent = add(b, choices.adder("exponents"), resized(x.exponent, exponent_bits),
                            resized(y.exponent, exponent_bits), carry)};
}

} // namespace flmagen
