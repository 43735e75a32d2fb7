// The adders, the multiplier and the divider as units of their own.
#include "base/error.hpp"
#include "gen/blocks/divider.hpp"
#include "gen/blocks/multiplier.hpp"
#include "gen/units/operands.hpp"

namespace flmagen {
namespace {

constexpr int max_adder_bits = 4096;
constexpr int max_array_bits = 256;

/// The parameters that these units share, and the unit that follows from them.
struct IntegerParameters {
    int most_bits;
    bool has_b = true;
    int a_bits = 32;
    std::optional<int> b_width{};
    Adder adder = Adder::ripple;

    [[nodiscard]] int b_bits() const { return b_width.value_or(a_bits); }

    void bind(FlagBinder& flags) {
        flags.bind({"width", "Width of a in bits", {}, 1, most_bits}, a_bits);
        if (has_b) flags.bind({"b-width", "Width of b in bits", "--width", 1, most_bits}, b_width);
        flags.bind_named("adder", "The adder architecture; prefix is a Sklansky tree",
                         named_adders(), adder);
    }

    /// `formula` is generic, so that it serves both machine integers and wide ones. No value in it
    /// may be wider than `working_bits`.
    template <class Formula>
    Unit unit(int y_bits, int working_bits, Formula formula,
              const std::function<Word(Builder&, Adder, const Word&, const Word&)>& logic) const {
        Unit made;
        made.parameters = {{"width", a_bits}, {"adder", name_in(named_adders(), adder)}};
        made.operands = {{"a", a_bits}};
        if (has_b) made.parameters.emplace_back("b-width", b_bits());
        if (has_b) made.operands.emplace_back("b", b_bits());
        made.results = {{"y", y_bits}};
        made.model = model_of(made.operands, made.results, working_bits, [&]<class T>(const T&) {
            return [formula](const std::vector<T>& in) { return formula(in.front(), in.back()); };
        });
        if (working_bits < 64) made.exhaustive_bits = max_exhaustive_bits;
        use_format_operands(made);
        made.logic = [logic, kind = adder](Builder& b, Choices& choices,
                                           const std::vector<Word>& in) {
            return std::vector<Word>{logic(b, choices.adder_or(kind), in.front(), in.back())};
        };
        return made;
    }
};

struct AdderParameters {
    IntegerParameters shared{max_adder_bits};

    void bind(FlagBinder& flags) { shared.bind(flags); }
    [[nodiscard]] Unit make() const {
        const int y_bits = std::max(shared.a_bits, shared.b_bits()) + 1;
        return shared.unit(
            y_bits, y_bits, []<class T>(const T& a, const T& b) -> T { return a + b; },
            [](Builder& b, Adder kind, const Word& x, const Word& y) {
                b.begin_block({"add", "Adds the operands"});
                return add(b, kind, x, y);
            });
    }
};

struct ConstantAdderParameters {
    IntegerParameters shared{max_adder_bits, false};
    std::string text{};

    void bind(FlagBinder& flags) {
        shared.bind(flags);
        flags.bind(Flag::text("constant", "NUMBER",
                              "The constant C (required), in decimal or with 0x or 0b"),
                   text);
    }
    [[nodiscard]] Unit make() const {
        if (text.empty()) throw InputError("const-add needs --constant");
        if (text.starts_with('-')) throw InputError("--constant must not be negative");
        const Integer value = PortSpec("--constant", 1 << 16).parse(text);
        if (flma::bit_length(value) > shared.a_bits)
            throw InputError("--constant has {} bits, more than --width {}",
                             flma::bit_length(value), shared.a_bits);
        Unit unit = shared.unit(
            shared.a_bits + 1, shared.a_bits + 1,
            [value]<class T>(const T& a, const T&) -> T { return a + flma::convert<T>(value); },
            [value](Builder& b, Adder kind, const Word& x, const Word&) {
                b.begin_block({"add", "Adds the constant"});
                return add(b, kind, x, constant(value, width_of(x)));
            });
        if (value.fits_slong_p())
            unit.parameters.emplace_back("constant", std::int64_t{value.get_si()});
        else
            unit.parameters.emplace_back("constant", "0x" + value.get_str(16));
        return unit;
    }
};

struct MultiplierParameters {
    IntegerParameters shared{max_array_bits};
    int dropped = 0;
    std::optional<int> y_width{};

    void bind(FlagBinder& flags) {
        shared.bind(flags);
        flags.bind({"r", "Low bits dropped from each operand", {}, 0, max_array_bits - 1}, dropped);
        flags.bind(
            {"y-width", "Top bits of the product that are kept", "all", 1, 2 * max_array_bits},
            y_width);
    }
    [[nodiscard]] Unit make() const {
        const int whole = shared.a_bits + shared.b_bits();
        const int narrower = std::min(shared.a_bits, shared.b_bits());
        const int y_bits = y_width.value_or(whole);
        const int r = dropped;
        if (r >= narrower)
            throw InputError("--r must be below the narrower operand's {} bits", narrower);
        if (y_bits > whole)
            throw InputError("--y-width must be at most the product's {} bits", whole);
        Unit unit = shared.unit(
            y_bits, whole,
            [=]<class T>(const T& a, const T& b) -> T {
                return (T(a >> r) * T(b >> r) << 2 * r) >> (whole - y_bits);
            },
            [=](Builder& b, Adder kind, const Word& x, const Word& y) {
                b.begin_block({"multiply", "Multiplies the operands"});
                return shifted(truncated_product(b, kind, Products::plain, x, y, r),
                               y_bits - whole);
            });
        unit.parameters.insert(unit.parameters.end(), {{"r", r}, {"y-width", y_bits}});
        unit.reference.function = [=](const std::vector<Real>& in) {
            return ldexp(in[0] * in[1], y_bits - whole);
        };
        return unit;
    }
};

struct DividerParameters {
    IntegerParameters shared{max_array_bits};
    int fraction_bits = 0;

    void bind(FlagBinder& flags) {
        shared.bind(flags);
        flags.bind({"frac", "Fractional bits of the quotient", {}, 0, max_array_bits},
                   fraction_bits);
    }
    [[nodiscard]] Unit make() const {
        const int frac = fraction_bits;
        const int y_bits = shared.a_bits + frac;
        Unit unit = shared.unit(
            y_bits, y_bits + 1,
            [=]<class T>(const T& a, const T& b) -> T {
                return b == 0 ? T(flma::power_of_two<T>(y_bits) - 1) : T((a << frac) / b);
            },
            [=](Builder& b, Adder kind, const Word& x, const Word& y) {
                b.begin_block({"divide", "Restoring array divider"});
                return divide(b, kind, Recurrence::restoring, shifted(x, frac), y, y_bits);
            });
        unit.parameters.emplace_back("frac", frac);
        unit.reference.function = [=](const std::vector<Real>& in) {
            return ldexp(in[0] / in[1], frac);
        };
        return unit;
    }
};

} // namespace

std::vector<UnitDescription> block_units() {
    return {
        described<AdderParameters>("add", "Adder", "a, b -> y = a + b, with the carry on top"),
        described<ConstantAdderParameters>("const-add", "Adder of a hard-wired constant",
                                           "a -> y = a + C, with the carry on top"),
        described<MultiplierParameters>("trunc-mul", "Truncated multiplier on a bit heap",
                                        "a, b -> y, the top bits of ((a >> r) * (b >> r)) << 2r"),
        described<DividerParameters>("div", "Restoring digit-recurrence divider",
                                     "a, b -> y = (a << frac) / b, all ones if b is 0")};
}

} // namespace flmagen
