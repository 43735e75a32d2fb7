#include "gen/dot/dot.hpp"

#include "gen/dot/matrix.hpp"
#include "gen/kinds/inner_product.hpp"

namespace flmagen {

void DotParameters::bind(FlagBinder& flags) {
    flags.bind(
        {"lanes",
         "Terms taken in each cycle; a and b hold one word for each lane, lane 0 in the low bits",
         {},
         1,
         max_lanes},
        lanes);
    flags.bind({"N", "The vector length that the unit is tuned and measured for", {}, 1, 65536},
               terms);
    stimulus.bind(flags);
}

void DotParameters::bind_scaled(FlagBinder& flags) {
    flags.bind(Flag::on_off("scaled", "Tune and measure on vectors scaled to fill the format's "
                                      "range, as int-dot does"),
               scaled);
}

Unit dot(const DotParts& parts, const DotParameters& shape, Settings settings) {
    Unit unit;
    unit.parameters = std::move(settings);
    if (shape.lanes > 1) unit.parameters.emplace_back("lanes", shape.lanes);
    unit.parameters.emplace_back("N", shape.terms);
    unit.lanes = parts.lanes;
    unit.operands = {{"a", parts.product->operand()}, {"b", parts.product->operand()}};
    unit.results = {{"y", parts.conversion->result()}};
    if (parts.can_overflow()) unit.results.emplace_back("overflow");
    unit.model = [parts](const Rows& operands, std::size_t length) {
        return parts.results_of(operands, length);
    };
    unit.matrix_model = [parts](const Rows& left, const Rows& right, std::size_t length) {
        return matrix_product(parts, left, right, length);
    };
    unit.reference.function = true_product;
    use_format_operands(unit);
    shape.stimulus.use_for_vectors(unit, shape.scaled);
    unit.kind = inner_product(shape.terms, parts);
    return unit;
}

} // namespace flmagen
