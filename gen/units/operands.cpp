#include "gen/units/operands.hpp"

#include "flma/conversion.hpp"
#include "flma/format.hpp"

namespace flmagen {
namespace {

Integer normal_word(Random& random, const PortSpec& port) {
    const double value = random.normal();
    const std::uint64_t tail_seed = random.bits();
    if (port.kind == PortSpec::Kind::logarithmic && port.layout.F <= 52)
        return flma::log_word(port.layout, value);
    if (port.layout.F <= 52 && port.kind != PortSpec::Kind::fixed)
        return port.nearest(flma::Real(value, 53));
    // A double would leave a wider word's low bits at zero, where they cost nothing.
    Random tail(tail_seed);
    const int bits = flma::max_internal_bits;
    const flma::Real scale = ldexp(
        flma::Real(Integer(flma::power_of_two(bits + 52) + random_bits(tail, bits)), bits + 53),
        -bits - 52);
    const flma::Real wide = flma::Real(value, 53) * scale;
    // A sum that leaves a fixed window wraps.
    return port.holds_reals() ? port.nearest(wide)
                              : flma::low_bits(ldexp(wide, port.layout.F).nearest(), port.width);
}

/// Where a corner word lies. From `aligning` on it depends on another word, or else is `about_one`.
enum class Corner {
    at_range_end,
    anywhere,
    about_one,
    about_one_again,
    aligning,             ///< Within reach of the other in a sum, at any shift.
    product_at_range_end, ///< Times the other, it nearly overflows or underflows.
    cancelling,           ///< It differs from the other in its last bits.
    partly_cancelling,    ///< The same, from any bit down.
};

/// `near` is a word of the same layout that this one may lie beside.
Integer corner_word(Random& random, const PortSpec& port, const Integer& limit,
                    const std::optional<Integer>& near) {
    const flma::Layout layout = port.layout;
    int exponent = random.between(0, layout.special());
    Integer fraction =
        random.one_in(2) ? random_runs(random, layout.F) : random_bits(random, layout.F);
    if (random.one_in(4))
        fraction = random.one_in(2) ? Integer(random.between(0, 2))
                                    : Integer(limit - random.between(1, 3));
    const auto style =
        static_cast<Corner>(random.between(0, static_cast<int>(Corner::partly_cancelling)));
    if (style == Corner::at_range_end)
        exponent =
            random.one_in(2) ? random.between(0, 2) : layout.special() - random.between(0, 2);
    if (style >= Corner::about_one) exponent = layout.bias() + random.between(-3, 3);
    if (style >= Corner::aligning && near) {
        const flma::Fields<Integer> other = flma::unpack(layout, *near);
        exponent = other.exponent + (style == Corner::aligning
                                         ? random.between(-2 * layout.F - 4, 2 * layout.F + 4)
                                         : random.between(-2, 2) / 2);
        if (style == Corner::product_at_range_end)
            exponent = (random.one_in(2) ? 1 : layout.special()) + layout.bias() - other.exponent +
                       random.between(-2, 1);
        if (style >= Corner::cancelling)
            fraction = abs(other.fraction + random.between(-2, 2)) ^
                       random_bits(random, random.between(0, layout.F) *
                                               int{style == Corner::partly_cancelling});
    }
    exponent = std::clamp(exponent, 0, layout.special());
    return (Integer(random.between(0, 1) << layout.E | exponent) << layout.F) + fraction % limit;
}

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

void use_integer_operands(Unit& unit) {
    const auto each = [ports = unit.operands](Integer (*draw)(Random&, int)) {
        return [ports, draw](Random& random) {
            Values values;
            for (const PortSpec& port : ports) values.push_back(draw(random, port.width));
            return values;
        };
    };
    unit.typical = each(random_bits);
    unit.corner = each(random_runs);
}

void use_real_operands(Unit& unit, bool addend) {
    const std::vector<PortSpec> ports = unit.operands;
    Values limits;
    for (const PortSpec& port : ports)
        limits.push_back(port.kind == PortSpec::Kind::logarithmic
                             ? flma::octave(port.layout)
                             : flma::power_of_two(port.holds_reals() ? port.layout.F : 0));
    unit.typical = [ports](Random& random) {
        Values values;
        for (const PortSpec& port : ports)
            values.push_back(port.kind == PortSpec::Kind::plain ? random_bits(random, port.width)
                                                                : normal_word(random, port));
        return values;
    };
    unit.corner = [ports, limits, addend, model = unit.model](Random& random) {
        Values values;
        for (std::size_t i = 0; i < ports.size(); ++i) {
            std::optional<Integer> near;
            if (i == 1) near = values[0];
            if (addend && i == 2) near = model({values[0], values[1], 0})[0];
            values.push_back(ports[i].holds_reals() ? corner_word(random, ports[i], limits[i], near)
                                                    : random_runs(random, ports[i].width));
        }
        return values;
    };
    unit.refusal = [ports, limits](std::size_t operand, const Integer& word) -> std::string {
        if (ports[operand].kind != PortSpec::Kind::logarithmic) return "";
        const flma::Fields<Integer> fields = flma::unpack(ports[operand].layout, word);
        if (fields.kind != flma::Class::finite || fields.fraction < limits[operand]) return "";
        return "is not a valid log word: its fraction must be below 0x" +
               limits[operand].get_str(16);
    };
}

} // namespace flmagen
