#include "gen/blocks/powers.hpp"

#include "flma/format.hpp"
#include "gen/blocks/bit_heap.hpp"
#include "gen/blocks/logarithmic.hpp"

namespace flmagen {
namespace {

/// factor x + offset, in two's complement, for an unsigned x.
Word affine(Builder& b, Adder adder, const Word& x, const Integer& factor, const Integer& offset,
            int width) {
    BitHeap heap(width);
    for (int i = 0; i < width_of(x); ++i) heap.add_multiple(x[i], factor << i);
    heap.add_constant(offset);
    return heap.sum(b, adder);
}

struct Divided {
    Word quotient;
    Word remainder;
};

/// Restoring division of an x that is below the divisor times 2^quotient_bits.
Divided divided(Builder& b, Adder adder, const Word& x, const Integer& divisor, int quotient_bits) {
    const int bits = flma::bit_length<Integer>(divisor - 1);
    Divided result{Word(quotient_bits), slice(x, quotient_bits, bits)};
    for (int i = quotient_bits - 1; i >= 0; --i) {
        const Word trial = concatenate({slice(x, i, 1), result.remainder});
        const auto [less, borrow] = subtract(b, adder, trial, constant(divisor, bits + 1));
        result.quotient[i] = !borrow;
        result.remainder = resized(select(b, borrow, trial, less), bits);
    }
    return result;
}

int bits_of(int magnitude) { return flma::bit_length<std::int64_t>(magnitude); }

} // namespace

Unpacked log_power(Builder& b, Choices& choices, flma::Layout layout, Unpacked x, int n) {
    b.begin_block({"multiply", "Constant multiplier (log times n)"});
    // A negative n borrows -n octaves (factors of two) from the exponent, which keeps the fraction
    // positive.
    const int borrowed = std::max(0, -n);
    const int bits = bits_of(std::abs(n));
    const Integer octave = flma::octave(layout);
    const Word steps =
        affine(b, choices.adder("power"), x.fraction, n, borrowed * octave, layout.F + bits);
    b.begin_block({"reduce", "Range reduction of the fraction"});
    const auto [octaves, fraction] = divided(b, choices.adder("power.reduce"), steps, octave, bits);
    b.begin_block({"exponent", "Exponent calculation"});
    const Adder adder = choices.adder("exponents");
    const int width = layout.E + bits + 2;
    x.exponent = resized(add(b, adder,
                             affine(b, adder, resized(x.exponent, layout.E), n,
                                    (1 - n) * layout.bias() - borrowed, width),
                             octaves),
                         width);
    x.fraction = resized(fraction, layout.F);
    if (n % 2 == 0) x.negative = low;
    if (n < 0) std::swap(x.zero, x.infinite);
    return within_range(b, layout, x);
}

Unpacked log_root(Builder& b, Choices& choices, flma::Layout layout, Unpacked x, int n) {
    b.begin_block({"exponent", "Exponent calculation"});
    const int degree = std::abs(n);
    const int sign = n < 0 ? -1 : 1;
    const Integer octave = flma::octave(layout);
    const Adder adder = choices.adder("exponents");
    // A negative n borrows one octave from the exponent. Biasing the quotient by `lift` octaves
    // keeps the dividend positive.
    const int lift = (layout.bias() + 2) / degree + 1;
    const int dividend_bits = bits_of(lift * degree + layout.bias() + 1);
    const Word lifted = affine(b, adder, resized(x.exponent, layout.E), sign,
                               lift * degree - sign * layout.bias() - int{n < 0}, dividend_bits);
    const auto [octaves, left] = divided(b, adder, lifted, degree, layout.E + 1);
    x.exponent = affine(b, adder, octaves, 1, layout.bias() - lift, layout.E + 3);

    b.begin_block({"root", "Constant divider (log / n)"});
    BitHeap steps(layout.F + bits_of(degree));
    for (int i = 0; i < width_of(left); ++i) steps.add_multiple(left[i], octave << i);
    for (int i = 0; i < layout.F; ++i)
        steps.add_multiple(x.fraction[i], sign * flma::power_of_two(i));
    if (n < 0) steps.add_constant(octave);
    const Adder divider = choices.adder("root.divide");
    const auto [quotient, rest] =
        divided(b, divider, steps.sum(b, choices.adder("root")), degree, layout.F + 1);
    b.begin_block(round_block());
    // Round to nearest even: up if twice the remainder exceeds the degree, or equals it and the
    // quotient is odd.
    const Signal up = at_least(b, divider, concatenate({{quotient[0]}, rest}),
                               constant(degree + 1, bits_of(degree + 1)));
    x.fraction = increment(b, choices.adder("round"), quotient, up);
    if (n % 2 == 0) {
        x.nan = b.either(x.nan, b.both(x.negative, !x.zero));
        x.negative = low;
    }
    if (n < 0) std::swap(x.zero, x.infinite);
    return carried(b, choices, layout, x);
}

} // namespace flmagen
