#include "gen/dot/dot.hpp"

#include "gen/kinds/inner_product.hpp"
#include "gen/units/operands.hpp"

namespace flmagen {

Unit dot(const DotParts& parts, int terms) {
    Unit unit;
    unit.operands = {{"a", parts.product->operand()}, {"b", parts.product->operand()}};
    unit.results = {{"y", parts.conversion->result()}};
    if (parts.accumulator->can_overflow()) unit.results.emplace_back("overflow");
    unit.model = [parts, ports = unit.results](const Rows& operands, std::size_t length) {
        const ExactRows sums = parts.accumulator->sums(parts.product->terms(operands), length);
        Rows results(total_width(ports), sums.size());
        parts.conversion->write_words(sums, results);
        for (std::size_t row = 0; row < sums.size(); ++row)
            if (sums.overflowed(row)) results.set(row, ports[0].width, true);
        return results;
    };
    unit.reference.function = true_product;
    use_format_operands(unit);
    unit.kind = inner_product(terms, parts);
    return unit;
}

void DotParameters::bind(FlagBinder& flags) {
    accumulator.bind(flags);
    flags.bind(
        {"N", "Terms in each inner product that the unit is tuned and measured for", {}, 1, 65536},
        terms);
}

Unit DotParameters::make(const std::shared_ptr<const Product>& product,
                         const std::shared_ptr<const Conversion>& conversion,
                         Settings settings) const {
    const AccumulatorKind& kind = accumulator.chosen();
    settings.emplace_back("accumulator", kind.traits().name);
    Unit unit = dot({product, kind.make(product, terms, settings), conversion}, terms);
    settings.emplace_back("N", terms);
    unit.reference.overflow_advice = kind.traits().advice;
    unit.parameters = std::move(settings);
    return unit;
}

} // namespace flmagen
