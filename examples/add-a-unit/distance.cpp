// The distance |a - b| of two unsigned integers, as a unit.
#include "gen/blocks/adders.hpp"
#include "gen/units/operands.hpp"

namespace flmagen {
namespace {

struct DistanceParameters {
    int width = 16;

    void bind(FlagBinder& flags) { flags.bind({"width", "Width of a and b", {}, 1, 256}, width); }

    [[nodiscard]] Unit make() const {
        Unit unit;
        unit.parameters = {{"width", width}};
        unit.operands = {{"a", width}, {"b", width}};
        unit.results = {{"y", width}};
        unit.model = model_of(unit.operands, unit.results, width + 1, []<class T>(const T&) {
            return [](const std::vector<T>& in) -> T {
                return in[0] < in[1] ? in[1] - in[0] : in[0] - in[1];
            };
        });
        unit.logic = [bits = width](Builder& b, Choices& choices, const std::vector<Word>& in) {
            b.begin_block({"subtract", "Subtracts b from a"});
            const auto [difference, borrow] = subtract(b, choices.adder("subtract"), in[0], in[1]);
            b.begin_block({"negate", "Negates the difference if it is negative"});
            const Word flipped = inverted_if(b, borrow, difference);
            return std::vector<Word>{
                resized(increment(b, choices.adder("negate"), flipped, borrow), bits)};
        };
        use_format_operands(unit);
        return unit;
    }
};

} // namespace

std::vector<UnitDescription> distance_units() {
    return {
        described<DistanceParameters>("distance", "Absolute difference", "a, b -> y = |a - b|")};
}

} // namespace flmagen
