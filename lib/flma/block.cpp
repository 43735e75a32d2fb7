#include "flma/block.hpp"

#include "flma/internal/truncated_product.hpp"

namespace flma {

BlockTerm log_term(const Arithmetic<Integer>& arithmetic, const Integer& a, const Integer& b) {
    const Format& format = arithmetic.format();
    return log_term(
        format.word, format.exp.y_bits,
        [&](const Integer& sum) { return arithmetic.exp_of_sum(sum); }, a, b);
}

ProductShape exact_shape(Layout layout) { return {2 * layout.F, 2 * layout.F}; }

ProductShape truncated_shape(Layout layout, int alpha) {
    const int whole = 2 * layout.F;
    // Truncation errors are in units of 2^-2F. The correction constant centres them on zero, and
    // the error in each direction must stay below this limit.
    const auto allowed = shifted<Integer>(1, whole - layout.F - alpha);
    for (int cut = layout.F + alpha; cut < whole; ++cut)
        for (int bits = layout.F + alpha; bits <= cut; ++bits) {
            const int missing = whole - cut; // column k has k + 1 bits
            const Integer lost = (missing - 1) * power_of_two(missing) + 1 +
                                 power_of_two(whole - bits) - power_of_two(missing);
            const Integer constant = (lost + power_of_two(missing)) >> (missing + 1);
            const Integer added = constant << missing;
            if (added < allowed && lost - added < allowed) return {cut, bits, constant};
        }
    return exact_shape(layout);
}

BlockTerm float_term(Layout layout, const ProductShape& shape, const Integer& a, const Integer& b) {
    const Fields<Integer> x = unpack(layout, a);
    const Fields<Integer> y = unpack(layout, b);
    const Integer one = power_of_two(layout.F);
    const internal::TruncatedProduct<Integer> multiply(layout.F, shape);
    return {product_class(x.kind, y.kind), x.negative != y.negative, x.exponent + y.exponent,
            multiply(one + x.fraction, one + y.fraction), shape.fraction_bits};
}

Integer add_term(Layout layout, const BlockTerm& term, const Integer& c) {
    const int carried = int{bit(term.significand, term.fraction_bits + 1)};
    return Floating<Integer>(layout).add_wide({term.kind, term.negative,
                                               term.exponents - layout.bias() + carried,
                                               term.significand << (1 - carried)},
                                              term.fraction_bits + 1, c);
}

} // namespace flma
