// The floating-point baselines.
#include "gen/blocks/floating.hpp"
#include "gen/dot/conversions.hpp"
#include "gen/dot/dot.hpp"
#include "gen/units/format_parameters.hpp"
#include "gen/units/operands.hpp"

namespace flmagen {
namespace {

/// `formula` takes the operands' words, and gives the result before rounding.
template <class Formula>
Unit float_unit(FloatLayout layout, std::vector<PortSpec> operands, const Formula& formula) {
    Unit unit;
    unit.operands = std::move(operands);
    unit.results = {{"y", float_format(layout)}};
    unit.model = model_of(
        unit.operands, unit.results, 2 * (layout.F + 1) + sum_extra_bits, [&]<class T>(const T&) {
            return [=](const std::vector<T>& in) -> T { return layout.encode(formula(in)); };
        });
    return unit;
}

Word add_word(Builder& b, Choices& choices, flma::Layout layout, const Unpacked& x,
              const Word& word) {
    b.begin_block(compare_block());
    return float_result(b, choices, layout, float_sum(b, choices, x, unpack(b, layout, word)));
}

Unpacked exact_product(Builder& b, Choices& choices, flma::Layout layout,
                       const std::vector<Word>& in) {
    Unpacked product = float_product(b, choices, layout, flma::exact_shape(layout), in[0], in[1]);
    b.prefer_cut();
    return product;
}

Unit float_adder(FloatLayout layout) {
    const Format word = float_format(layout);
    Unit unit =
        float_unit(layout, {{"a", word}, {"b", word}, subtract_port()}, [=](const auto& in) {
            auto y = layout.decode(in[1]);
            y.negative ^= in[2] != 0;
            return sum_of(layout.decode(in[0]), y, layout.F + 1);
        });
    unit.reference.function = true_sum;
    use_format_operands(unit);
    unit.logic = [fields = layout.fields()](Builder& b, Choices& choices, std::vector<Word> in) {
        b.begin_block(compare_block());
        in[1].back() = b.differ(in[1].back(), in[2][0]);
        return std::vector<Word>{add_word(b, choices, fields, unpack(b, fields, in[0]), in[1])};
    };
    return unit;
}

Unit float_multiplier(FloatLayout layout) {
    const Format word = float_format(layout);
    Unit unit = float_unit(layout, {{"a", word}, {"b", word}}, [=](const auto& in) {
        return product_of(layout.decode(in[0]), layout.decode(in[1]));
    });
    unit.reference.function = true_product;
    use_format_operands(unit);
    unit.logic = [fields = layout.fields()](Builder& b, Choices& choices,
                                            const std::vector<Word>& in) {
        return std::vector<Word>{
            float_result(b, choices, fields, exact_product(b, choices, fields, in))};
    };
    return unit;
}

Unit fused_multiply_adder(FloatLayout layout) {
    const Format word = float_format(layout);
    Unit unit = float_unit(layout, {{"a", word}, {"b", word}, {"c", word}}, [=](const auto& in) {
        return sum_of(product_of(layout.decode(in[0]), layout.decode(in[1])), layout.decode(in[2]),
                      2 * (layout.F + 1));
    });
    unit.reference.function = true_multiply_add;
    use_format_operands(unit, true);
    unit.logic = [fields = layout.fields()](Builder& b, Choices& choices,
                                            const std::vector<Word>& in) {
        return std::vector<Word>{
            add_word(b, choices, fields, exact_product(b, choices, fields, in), in[2])};
    };
    return unit;
}

struct FloatParameters {
    Unit (*unit_for)(FloatLayout);
    LayoutParameters format = LayoutParameters::of_floats();

    void bind(FlagBinder& flags) { format.bind(flags); }
    [[nodiscard]] Unit make() const {
        Settings settings;
        const flma::Layout layout = format.settle(settings);
        Unit unit = unit_for({layout.E, layout.F});
        unit.parameters = settings;
        return unit;
    }
};

struct FloatDotParameters {
    LayoutParameters format = LayoutParameters::of_floats();
    bool truncated = false;
    int alpha = 1;
    DotParameters dot{};

    void bind(FlagBinder& flags) {
        format.bind(flags);
        flags.bind_named("product", "truncated leaves out the multiplier's low columns",
                         {{"exact", false}, {"truncated", true}}, truncated);
        flags.refuse_when(
            [this] { return truncated ? "" : "without --product truncated"; },
            [&] {
                flags.bind(
                    {"alpha", "A truncated product is off by less than 2^-(F + alpha)", {}, 0, 64},
                    alpha);
            });
        dot.bind(flags);
    }
    [[nodiscard]] Unit make() const {
        Settings settings;
        const flma::Layout fields = format.settle(settings);
        const FloatLayout layout{fields.E, fields.F};
        if (truncated)
            settings.insert(settings.end(), {{"product", "truncated"}, {"alpha", alpha}});
        const flma::ProductShape shape =
            truncated ? flma::truncated_shape(fields, alpha) : flma::exact_shape(fields);
        return dot.make(product_of_floats(layout, shape), conversion_to_float(layout), settings);
    }
};

} // namespace

std::vector<UnitDescription> float_units() {
    return {described<FloatParameters>("float-add", "Floating-point sum or difference",
                                       "a, b, sub -> y", float_adder),
            described<FloatParameters>("float-mul", "Floating-point product", "a, b -> y",
                                       float_multiplier),
            described<FloatParameters>("float-fma", "Floating-point a b + c, with one rounding",
                                       "a, b, c -> y", fused_multiply_adder),
            accumulating(described<FloatDotParameters>(
                "float-dot", "Floating-point inner product, a term each cycle",
                "a, b, valid, last, rst -> y, done, ready"))};
}

} // namespace flmagen
