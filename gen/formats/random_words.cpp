#include "gen/formats/random_words.hpp"

#include "flma/derive.hpp"

namespace flmagen {
namespace {

using flma::Integer;

/// The kinds of corner case. Those from `aligning` on depend on another word, and act as
/// `about_one` if there is none.
enum class Corner {
    at_range_end,
    anywhere,
    about_one,
    about_one_again,
    aligning,             ///< Overlaps the other in a sum, at any alignment shift.
    product_at_range_end, ///< Its product with the other nearly overflows or underflows.
    cancelling,           ///< It differs from the other in its last bits.
    partly_cancelling,    ///< It differs from the other from a random bit down.
};

} // namespace

Integer random_bits(Random& random, int width) {
    Integer value = 0;
    for (int have = 0; have < width; have += 64) value = (value << 64) + random.bits();
    return flma::low_bits(value, width);
}

Integer random_below(Random& random, const Integer& limit) {
    for (;;)
        if (Integer value = random_bits(random, flma::bit_length<Integer>(limit - 1));
            value < limit)
            return value;
}

Integer random_runs(Random& random, int width) {
    Integer value = 0;
    for (int edges = random.between(0, 5); edges > 0; --edges)
        value ^= flma::power_of_two(random.one_in(4) ? width : random.between(0, width)) - 1;
    return value;
}

flma::Real RandomReal::with_tail() const {
    Random tail(tail_seed);
    const int bits = flma::max_internal_bits;
    const Integer scale = flma::power_of_two(bits + 52) + random_bits(tail, bits);
    return flma::Real(value, 53) * ldexp(flma::Real(scale, bits + 53), -bits - 52);
}

RandomReal normal_real(Random& random) { return {random.normal(), random.bits()}; }

Integer corner_word(Random& random, flma::Layout layout, const Integer& fraction_limit,
                    const std::optional<Integer>& other) {
    int exponent = random.between(0, layout.special());
    Integer fraction =
        random.one_in(2) ? random_runs(random, layout.F) : random_bits(random, layout.F);
    if (random.one_in(4))
        fraction = random.one_in(2) ? Integer(random.between(0, 2))
                                    : Integer(fraction_limit - random.between(1, 3));
    const auto style =
        static_cast<Corner>(random.between(0, static_cast<int>(Corner::partly_cancelling)));
    if (style == Corner::at_range_end)
        exponent =
            random.one_in(2) ? random.between(0, 2) : layout.special() - random.between(0, 2);
    if (style >= Corner::about_one) exponent = layout.bias() + random.between(-3, 3);
    if (style >= Corner::aligning && other) {
        const flma::Fields<Integer> near = flma::unpack(layout, *other);
        exponent = near.exponent + (style == Corner::aligning
                                        ? random.between(-2 * layout.F - 4, 2 * layout.F + 4)
                                        : random.between(-2, 2) / 2);
        if (style == Corner::product_at_range_end)
            exponent = (random.one_in(2) ? 1 : layout.special()) + layout.bias() - near.exponent +
                       random.between(-2, 1);
        if (style >= Corner::cancelling)
            fraction = abs(near.fraction + random.between(-2, 2)) ^
                       random_bits(random, random.between(0, layout.F) *
                                               int{style == Corner::partly_cancelling});
    }
    exponent = std::clamp(exponent, 0, layout.special());
    return (Integer(random.between(0, 1) << layout.E | exponent) << layout.F) +
           fraction % fraction_limit;
}

} // namespace flmagen
