// The floating-point baselines.
#include "gen/blocks/floating.hpp"
#include "gen/kinds/inner_product.hpp"
#include "gen/units/accumulators.hpp"
#include "gen/units/formats.hpp"
#include "gen/units/operands.hpp"

namespace flmagen {
namespace {

enum class FloatOperation { add, multiply, fused, dot };

template <class T>
Integer float_model(const flma::Floating<T>& floating, FloatOperation operation, const Values& in) {
    const auto word = [&](std::size_t i) { return flma::convert<T>(in[i]); };
    if (operation == FloatOperation::add)
        return flma::convert<Integer>(
            floating.add(word(0), in[2] != 0 ? floating.negate(word(1)) : word(1)));
    if (operation == FloatOperation::multiply)
        return flma::convert<Integer>(floating.multiply(word(0), word(1)));
    T sum = operation == FloatOperation::fused ? word(2) : T(0);
    for (std::size_t i = 0; i + 1 < in.size(); i += 2)
        sum = floating.fused(word(i), word(i + 1), sum);
    return flma::convert<Integer>(sum);
}

Unpacked product_of_words(Builder& b, Choices& choices, flma::Layout layout,
                          const flma::ProductShape& shape, const std::vector<Word>& in) {
    b.begin_block("unpack");
    const Unpacked x = unpack(b, layout, in[0]);
    return float_product(b, choices, layout, shape, x, unpack(b, layout, in[1]));
}

Word add_word(Builder& b, Choices& choices, flma::Layout layout, const Unpacked& x,
              const Word& word) {
    b.begin_block("compare");
    return float_result(b, choices, layout, float_sum(b, choices, x, unpack(b, layout, word)));
}

Word float_logic(Builder& b, Choices& choices, flma::Layout layout, FloatOperation operation,
                 std::vector<Word> in) {
    if (operation == FloatOperation::add) {
        b.begin_block("compare");
        in[1].back() = b.differ(in[1].back(), in[2][0]);
        return add_word(b, choices, layout, unpack(b, layout, in[0]), in[1]);
    }
    const Unpacked product = product_of_words(b, choices, layout, flma::exact_shape(layout), in);
    b.prefer_cut();
    return operation == FloatOperation::multiply ? float_result(b, choices, layout, product)
                                                 : add_word(b, choices, layout, product, in[2]);
}

/// Also sets the unit's model, where it is not that of fused multiply-adds.
DotParts dot_parts(const Parameters& given, flma::Layout layout, Unit& unit) {
    const bool truncated = given.choice<bool>("product");
    const bool block = given.choice<bool>("accumulator");
    if (truncated)
        unit.parameters.insert(unit.parameters.end(),
                               {{"product", "truncated"}, {"alpha", given.number("alpha")}});
    else
        given.forbid("alpha", "without --product truncated");
    const flma::ProductShape shape = truncated
                                         ? flma::truncated_shape(layout, given.number("alpha"))
                                         : flma::exact_shape(layout);
    const auto term = [=](const Integer& a, const Integer& b) {
        return flma::float_term(layout, shape, a, b);
    };
    if (block) {
        unit.parameters.emplace_back("accumulator", "block");
        return use_block_accumulator(
            given, layout,
            {.term = term,
             .word = &flma::BlockSum::float_word,
             .multiply = [=](Builder& b, Choices& choices, const Word& x,
                             const Word& y) { return raw_float_product(b, choices, shape, x, y); },
             .convert = [=](Builder& b, Choices& choices,
                            const Unpacked& sum) { return float_result(b, choices, layout, sum); }},
            unit);
    }
    forbid_block_parameters(given);
    if (truncated)
        unit.model = [=](const Values& in) {
            Integer sum = 0;
            for (std::size_t i = 0; i + 1 < in.size(); i += 2)
                sum = flma::add_term(layout, term(in[i], in[i + 1]), sum);
            return Values{sum};
        };
    return {.product =
                [=](Builder& b, Choices& choices, const std::vector<Word>& in) {
                    return std::vector<Word>{
                        flatten(product_of_words(b, choices, layout, shape, in))};
                },
            .sum_bits = running_sum_bits(layout),
            .accumulate =
                [=](Builder& b, Choices& choices, const std::vector<Word>& in) {
                    return std::vector<Word>{running_sum(
                        b, choices, layout, unflatten(in[0], layout.E + 2), in[1], in[2][0])};
                },
            .convert =
                [=](Builder& b, Choices&, const std::vector<Word>& in) {
                    b.begin_block("result");
                    return std::vector<Word>{pack(b, layout, unflatten(in[0], layout.E))};
                }};
}

Unit float_unit(FloatOperation operation, const Parameters& given) {
    Unit unit;
    const flma::Layout layout = read_layout(given, Family::floating, unit);
    unit.operands = {PortSpec::word("a", layout, false), PortSpec::word("b", layout, false)};
    if (operation == FloatOperation::add)
        unit.operands.push_back({.name = "sub", .optional = true});
    if (operation == FloatOperation::fused)
        unit.operands.push_back(PortSpec::word("c", layout, false));
    unit.results = {PortSpec::word("y", layout, false)};
    flma::with_integer_for(
        flma::Floating<Integer>::working_bits(layout, true), [&]<class T>(const T&) {
            unit.model = [floating = flma::Floating<T>(layout), operation](const Values& in) {
                return Values{float_model(floating, operation, in)};
            };
        });
    unit.truth = operation == FloatOperation::add ? true_sum : true_dot;
    use_real_operands(unit, operation == FloatOperation::fused);
    if (operation != FloatOperation::dot) {
        unit.logic = [=](Builder& b, Choices& choices, const std::vector<Word>& in) {
            return std::vector<Word>{float_logic(b, choices, layout, operation, in)};
        };
        return unit;
    }
    const DotParts parts = dot_parts(given, layout, unit);
    unit.kind = inner_product(read_terms(given, unit), parts);
    return unit;
}

} // namespace

std::vector<UnitDescription> float_units() {
    const std::vector<Flag> layout = layout_parameters(Family::floating);
    std::vector<Flag> dot = layout;
    dot.insert(dot.end(),
               {Flag::choice("product", "truncated leaves out the multiplier's low columns",
                             "exact", {"exact", "truncated"}),
                {"alpha", "A truncated product is off by less than 2^-(F + alpha)", 1, 0, 64},
                Flag::choice("accumulator",
                             "block sums at the largest term's scale, and adds the output overflow",
                             "float", {"float", "block"})});
    for (const Flag& flag : block_parameters()) dot.push_back(flag);
    dot.push_back(terms_parameter());
    return {
        {"float-add", "Floating-point sum or difference", "a, b, sub -> y", layout,
         std::bind_front(float_unit, FloatOperation::add)},
        {"float-mul", "Floating-point product", "a, b -> y", layout,
         std::bind_front(float_unit, FloatOperation::multiply)},
        {"float-fma", "Floating-point a b + c, with one rounding", "a, b, c -> y", layout,
         std::bind_front(float_unit, FloatOperation::fused)},
        {"float-dot", "Floating-point inner product, a term each cycle",
         "a, b, valid, last, rst -> y, done, ready", dot,
         std::bind_front(float_unit, FloatOperation::dot), true},
    };
}

} // namespace flmagen
