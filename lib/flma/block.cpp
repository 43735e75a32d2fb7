#include "flma/block.hpp"

#include "flma/internal/truncated_product.hpp"

namespace flma {

void BlockSum::add(const BlockTerm& term) {
    above_ |= term.kind == Class::nan || (term.kind == Class::infinite && !term.negative);
    below_ |= term.kind == Class::nan || (term.kind == Class::infinite && term.negative);
    if (term.kind != Class::finite) return;
    sum_ >>= std::max(0, term.exponents - scale_);
    scale_ = std::max(scale_, term.exponents);
    // One bit more than the sum has, to round halves away from zero.
    const Integer halves =
        shifted(term.significand,
                layout_.F + shape_.guard + 1 - term.fraction_bits - (scale_ - term.exponents));
    sum_ += (term.negative ? -1 : 1) * Integer((halves + 1) >> 1);
    const Integer limit = power_of_two(shape_.bits(layout_) - 1);
    wrapped_ |= sum_ >= limit || sum_ < -limit;
}

BlockSum::Value BlockSum::value() const {
    if (above_ != below_) return {{Class::infinite, below_}};
    if (above_ || wrapped_) return {{Class::nan}};
    if (sum_ == 0) return {};
    const Integer magnitude = abs(sum_);
    const int top = bit_length(magnitude) - 1;
    return {{Class::finite, sum_ < 0, scale_ - layout_.bias() + top - layout_.F - shape_.guard,
             low_bits(magnitude, top)},
            top};
}

Integer BlockSum::float_word() const {
    auto [fields, bits] = value();
    const auto rounded =
        round_even<Integer>(fields.fraction + power_of_two(bits), bits - layout_.F);
    fields.exponent += int{bit(rounded, layout_.F + 1)};
    fields.fraction = low_bits(rounded, layout_.F);
    return pack(layout_, fields);
}

Integer BlockSum::log_word(const Arithmetic<Integer>& arithmetic) const {
    const auto [fields, bits] = value();
    return arithmetic.to_log(fields, bits);
}

BlockTerm log_term(const Arithmetic<Integer>& arithmetic, const Integer& a, const Integer& b) {
    const Format& format = arithmetic.format();
    const Fields<Integer> x = unpack(format.word, a);
    const Fields<Integer> y = unpack(format.word, b);
    const Class kind = product_class(x.kind, y.kind);
    return {kind, x.negative != y.negative, x.exponent + y.exponent,
            kind == Class::finite ? arithmetic.exp_of_sum(x.fraction + y.fraction) : 0,
            format.exp.y_bits};
}

ProductShape exact_shape(Layout layout) { return {2 * layout.F, 2 * layout.F}; }

ProductShape truncated_shape(Layout layout, int alpha) {
    const int whole = 2 * layout.F;
    // Losses are in units of 2^-2F. The constant centres them, and each side must stay below this.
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
