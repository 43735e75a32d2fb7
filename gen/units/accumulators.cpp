#include "gen/units/accumulators.hpp"

namespace flmagen {

std::vector<Flag> block_parameters() {
    return {{"headroom", "A block accumulator always holds 2^headroom terms", "7, or enough for N",
             1, 40},
            {"guard", "Bits of a block accumulator below the words' last", 0, 0, 256}};
}

void forbid_block_parameters(const Parameters& given) {
    for (const Flag& flag : block_parameters())
        given.forbid(flag.name, "without --accumulator block");
}

DotParts use_block_accumulator(const Parameters& given, flma::Layout layout,
                               const BlockFamily& family, Unit& unit) {
    const int enough =
        std::max(flma::default_headroom, flma::bit_length<std::int64_t>(given.number("N") - 1));
    const flma::BlockShape shape{given.integer("headroom").value_or(enough), given.number("guard")};
    unit.parameters.insert(unit.parameters.end(),
                           {{"headroom", shape.headroom}, {"guard", shape.guard}});
    unit.results.push_back({"overflow"});
    unit.model = [=](const Values& in) {
        flma::BlockSum sum(layout, shape);
        for (std::size_t i = 0; i + 1 < in.size(); i += 2) sum.add(family.term(in[i], in[i + 1]));
        return Values{family.word(sum), int{sum.overflowed()}};
    };
    const BlockCircuit circuit(layout, shape);
    return {.product =
                [=](Builder& b, Choices& choices, const std::vector<Word>& in) {
                    const RawProduct product = family.multiply(b, choices, resized(in[0], layout.F),
                                                               resized(in[1], layout.F));
                    return std::vector<Word>{circuit.term(b, choices, product, in[2])};
                },
            .sum_bits = circuit.sum_bits(),
            .accumulate =
                [=](Builder& b, Choices& choices, const std::vector<Word>& in) {
                    b.set_block_prefix("sum_");
                    return std::vector<Word>{circuit.accumulate(
                        b, choices, in[0], {in[3], in[4], in[5][0]}, in[1], in[2][0])};
                },
            .convert =
                [=](Builder& b, Choices& choices, const std::vector<Word>& in) {
                    b.set_block_prefix("q_");
                    const auto [value, overflow] =
                        circuit.result(b, choices, resized(in[0], circuit.sum_bits()),
                                       shifted(in[0], -circuit.sum_bits()));
                    return std::vector<Word>{family.convert(b, choices, value), {overflow}};
                },
            .slow_conversion = family.slow_conversion,
            .track =
                [=](Builder& b, Choices& choices, const std::vector<Word>& in) {
                    const auto [scale, changed, tag] =
                        circuit.track(b, choices, in[0], in[1], in[2], in[3][0]);
                    return std::vector<Word>{scale, {changed}, tag};
                },
            .scale_bits = circuit.scale_bits()};
}

} // namespace flmagen
