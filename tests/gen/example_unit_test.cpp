// The unit of docs/adding-a-unit.md.
#include "gen/against_model.hpp"

namespace flmagen {
std::vector<UnitDescription> distance_units();
}

namespace flmagen::test {

TEST_CASE("the manual's example unit is on its page as it is compiled, and equals its model") {
    const std::string source = FLMAGEN_SOURCE;
    CHECK_SAYS(read_bytes(source + "/docs/adding-a-unit.md"),
               read_bytes(source + "/examples/add-a-unit/distance.cpp"));
    const Unit unit = distance_units().at(0).make({{"width", "6"}});
    CHECK(unit.evaluate({9, 40}) == Values{31});
    Random random(1);
    const Design design = random_design(unit, tiny_target({{}, 2}), random);
    CHECK(compare_with_model(unit, design, {{"netlist", &design.graph}}, 1, 1).at(0).inputs ==
          64 * 64);
}

} // namespace flmagen::test
