// The floating-point baselines.
#include "gen/blocks/floating.hpp"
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

Unpacked exact_product(Builder& b, Choices& choices, FloatLayout layout,
                       const std::vector<Word>& in) {
    Unpacked product =
        float_product(b, choices, layout, flma::exact_shape(layout.fields()), in[0], in[1]);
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
    unit.logic = [layout](Builder& b, Choices& choices, std::vector<Word> in) {
        b.begin_block(compare_block());
        in[1].back() = b.differ(in[1].back(), in[2][0]);
        const Unpacked x = unpack_float(b, layout, in[0]);
        const Unpacked sum = float_sum(b, choices, x, unpack_float(b, layout, in[1]));
        return std::vector<Word>{float_result(b, choices, layout, sum)};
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
    unit.logic = [layout](Builder& b, Choices& choices, const std::vector<Word>& in) {
        return std::vector<Word>{
            float_result(b, choices, layout, exact_product(b, choices, layout, in))};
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
    unit.logic = [layout](Builder& b, Choices& choices, const std::vector<Word>& in) {
        const Unpacked product = exact_product(b, choices, layout, in);
        b.begin_block(compare_block());
        const Unpacked sum =
            float_sum(b, choices, product, normalized_float(b, choices, layout, in[2]));
        return std::vector<Word>{float_result(b, choices, layout, sum)};
    };
    return unit;
}

struct FloatParameters {
    Unit (*unit_for)(FloatLayout);
    FloatLayoutParameters format{};
    StimulusParameters stimulus{};

    void bind(FlagBinder& flags) {
        format.bind(flags);
        stimulus.bind(flags);
    }
    [[nodiscard]] Unit make() const {
        Settings settings;
        Unit unit = unit_for(format.settle(settings));
        unit.parameters = settings;
        stimulus.use(unit);
        return unit;
    }
};

} // namespace

std::vector<UnitDescription> float_units() {
    return {described<FloatParameters>("float-add", "Floating-point sum or difference",
                                       "a, b, sub -> y", float_adder),
            described<FloatParameters>("float-mul", "Floating-point product", "a, b -> y",
                                       float_multiplier),
            described<FloatParameters>("float-fma", "Floating-point a b + c, with one rounding",
                                       "a, b, c -> y", fused_multiply_adder)};
}

} // namespace flmagen
