// The adders, the multiplier and the divider as units of their own.
#include "base/error.hpp"
#include "gen/blocks/divider.hpp"
#include "gen/blocks/multiplier.hpp"
#include "gen/units/operands.hpp"

namespace flmagen {
namespace {

constexpr int max_adder_bits = 4096;
constexpr int max_array_bits = 256;

struct Block {
    explicit Block(const Parameters& given, bool has_b = true)
        : a_bits(given.number("width")), b_bits(given.integer("b-width").value_or(a_bits)) {
        adder = given.choice<Adder>("adder");
        unit.parameters = {{"width", a_bits}, {"adder", given.text("adder")}};
        unit.operands = {{"a", a_bits}};
        if (has_b) unit.parameters.emplace_back("b-width", b_bits);
        if (has_b) unit.operands.push_back({"b", b_bits});
        use_integer_operands(unit);
    }

    /// `formula` is written once, for machine integers and for wide ones; no value in it passes
    /// `working_bits`.
    template <class Formula>
    Unit finish(int y_bits, int working_bits, Formula formula,
                const std::function<Word(Builder&, Adder, const Word&, const Word&)>& logic) {
        unit.results = {{"y", y_bits}};
        unit.model = [formula](const Values& in) { return Values{formula(in.front(), in.back())}; };
        if (std::max(working_bits, a_bits + b_bits) < 63)
            unit.fast_model = [formula, bits = a_bits](std::span<std::uint64_t> rows) {
                for (std::uint64_t& row : rows)
                    row = formula(flma::low_bits(static_cast<std::int64_t>(row), bits),
                                  static_cast<std::int64_t>(row >> bits));
            };
        unit.logic = [logic, kind = adder](Builder& b, Choices& choices,
                                           const std::vector<Word>& in) {
            return std::vector<Word>{logic(b, choices.adder_or(kind), in.front(), in.back())};
        };
        return unit;
    }

    int a_bits;
    int b_bits;
    Adder adder = Adder::ripple;
    Unit unit;
};

Unit adder_unit(const Parameters& given) {
    Block block(given);
    const int y_bits = std::max(block.a_bits, block.b_bits) + 1;
    return block.finish(
        y_bits, y_bits, []<class T>(const T& a, const T& b) -> T { return a + b; },
        [](Builder& b, Adder kind, const Word& x, const Word& y) {
            b.begin_block("add");
            return add(b, kind, x, y);
        });
}

Unit constant_adder_unit(const Parameters& given) {
    Block block(given, false);
    if (!given.has("constant")) throw InputError("const-add needs --constant");
    if (given.text("constant").starts_with('-'))
        throw InputError("--constant must not be negative");
    const Integer value = PortSpec{"--constant", 1 << 16}.parse(given.text("constant"));
    if (flma::bit_length(value) > block.a_bits)
        throw InputError("--constant has {} bits, more than --width {}", flma::bit_length(value),
                         block.a_bits);
    if (value.fits_slong_p())
        block.unit.parameters.emplace_back("constant", std::int64_t{value.get_si()});
    else
        block.unit.parameters.emplace_back("constant", "0x" + value.get_str(16));
    return block.finish(
        block.a_bits + 1, block.a_bits + 1,
        [value]<class T>(const T& a, const T&) -> T { return a + flma::convert<T>(value); },
        [value](Builder& b, Adder kind, const Word& x, const Word&) {
            b.begin_block("add");
            return add(b, kind, x, constant(value, width_of(x)));
        });
}

Unit multiplier_unit(const Parameters& given) {
    Block block(given);
    const int whole = block.a_bits + block.b_bits;
    const int r = given.number("r");
    const int y_bits = given.integer("y-width").value_or(whole);
    if (r >= std::min(block.a_bits, block.b_bits))
        throw InputError("--r must be below the narrower operand's {} bits",
                         std::min(block.a_bits, block.b_bits));
    if (y_bits > whole) throw InputError("--y-width must be at most the product's {} bits", whole);
    block.unit.parameters.insert(block.unit.parameters.end(), {{"r", r}, {"y-width", y_bits}});
    block.unit.truth = [=](const std::vector<flma::Real>& in) {
        return ldexp(in[0] * in[1], y_bits - whole);
    };
    return block.finish(
        y_bits, whole,
        [=]<class T>(const T& a, const T& b) -> T {
            return (T(a >> r) * T(b >> r) << 2 * r) >> (whole - y_bits);
        },
        [=](Builder& b, Adder kind, const Word& x, const Word& y) {
            b.begin_block("multiply");
            return shifted(truncated_product(b, kind, Products::plain, x, y, r), y_bits - whole);
        });
}

Unit divider_unit(const Parameters& given) {
    Block block(given);
    const int frac = given.number("frac");
    const int y_bits = block.a_bits + frac;
    block.unit.parameters.emplace_back("frac", frac);
    block.unit.truth = [=](const std::vector<flma::Real>& in) {
        return ldexp(in[0] / in[1], frac);
    };
    return block.finish(
        y_bits, y_bits,
        [=]<class T>(const T& a, const T& b) -> T {
            return b == 0 ? T(flma::power_of_two<T>(y_bits) - 1) : T((a << frac) / b);
        },
        [=](Builder& b, Adder kind, const Word& x, const Word& y) {
            b.begin_block("divide");
            return divide(b, kind, Recurrence::restoring, shifted(x, frac), y, y_bits);
        });
}

} // namespace

std::vector<UnitDescription> block_units() {
    const auto width = [](int most) { return Flag{"width", "Bits of a", 32, 1, most}; };
    const auto b_width = [](int most) { return Flag{"b-width", "Bits of b", "--width", 1, most}; };
    const auto adder = Flag::choice("adder", "How carries travel, prefix being Sklansky's tree",
                                    "ripple", adder_names());
    return {
        {"add",
         "Adder",
         "a, b -> y = a + b, with the carry on top",
         {width(max_adder_bits), b_width(max_adder_bits), adder},
         adder_unit},
        {"const-add",
         "Adder of a hard-wired constant",
         "a -> y = a + C, with the carry on top",
         {width(max_adder_bits),
          Flag::text("constant", "NUMBER", "C, in decimal or with 0x or 0b, which must be given"),
          adder},
         constant_adder_unit},
        {"trunc-mul",
         "Truncated multiplier on a bit heap",
         "a, b -> y, the top bits of ((a >> r) * (b >> r)) << 2r",
         {width(max_array_bits),
          b_width(max_array_bits),
          {"r", "Low bits dropped from each operand", 0, 0, max_array_bits - 1},
          {"y-width", "Top bits of the product that are kept", "all", 1, 2 * max_array_bits},
          adder},
         multiplier_unit},
        {"div",
         "Restoring digit-recurrence divider",
         "a, b -> y = (a << frac) / b, all ones if b is 0",
         {width(max_array_bits),
          b_width(max_array_bits),
          {"frac", "Fractional bits of the quotient", 0, 0, max_array_bits},
          adder},
         divider_unit},
    };
}

} // namespace flmagen
