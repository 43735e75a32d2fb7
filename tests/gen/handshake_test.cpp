// Handshakes against their protocol, and the words that explain each block.
#include "flows/unit/verify.hpp"
#include "gen/design.hpp"
#include "gen/kinds/handshake.hpp"
#include "support.hpp"

namespace flmagen::test {

TEST_CASE("a handshake follows its protocol, and one that ignores a control input is caught") {
    for (const Handshake handshake : {Handshake::valid, Handshake::ready})
        for (const bool clock_gates : {false, true})
            for (const int stages : {1, 4}) {
                Unit unit = unit_of(stages == 1 ? "float-add E=3 F=3" : "log bits=7");
                unit.kind = with_handshake(handshake);
                const Design design =
                    build(unit, {Technology(tiny(), 0), {{}, stages}, clock_gates},
                          at_pace(Adder::ripple));
                CHECK(compare_with_model(unit, design, {{"netlist", &design.graph}}, 1, 2).size() ==
                      2);
                const std::vector<bool> levels = unit.kind->flowing_controls();
                for (std::size_t i = 0; i < levels.size(); ++i) {
                    Graph broken = design.graph;
                    const WireId control = broken.inputs[unit.operands.size() + i].bits[0].wire();
                    for (Node& node : broken.nodes)
                        for (Signal& input : node.in)
                            if (input.wire() == control)
                                input = Signal::constant(levels[i] != input.inverted());
                    CHECK_REFUSES(compare_with_model(unit, design, {{"netlist", &broken}}, 1, 2),
                                  "the netlist is wrong");
                }
            }
}

TEST_CASE("every block of every unit is explained") {
    std::vector<std::string> units = {"exp method=table bits=30",
                                      "log base=2 bits=20",
                                      "exp method=table bits=12",
                                      "flma-dot E=4 F=4 accumulator=block",
                                      "float-dot E=4 F=4 accumulator=block",
                                      "flma-dot E=4 F=4 accumulator=fixed",
                                      "const-add constant=5",
                                      "float-exp",
                                      "float-log base=2",
                                      "float-log F=30",
                                      "function f=sin(x) degree=2"};
    for (const UnitDescription& unit : all_units()) {
        const auto has = [&](const char* name) {
            return std::ranges::count(unit.parameters, name, &Flag::name) > 0;
        };
        if (!has("constant") && !has("f") && !has("source"))
            units.push_back(unit.name + (has("bits") ? " bits=10"
                                         : has("E")  ? " E=4 F=5"
                                                     : " width=6"));
    }
    for (const std::string& unit : units) {
        const Graph graph =
            build(unit_of(unit), {Technology(tiny(), 0), {4000, {}}}, at_pace(Adder::ripple)).graph;
        for (const Node& node : graph.nodes)
            if (graph.blocks[node.block].description.empty())
                FAIL(unit, ": ", graph.blocks[node.block].name);
    }
    const auto description = [](const std::string& unit, const std::string& name) {
        const Graph graph =
            build(unit_of(unit), {Technology(tiny(), 0), {4000, {}}}, at_pace(Adder::ripple)).graph;
        const auto block = std::ranges::find(graph.blocks, name, &Block::name);
        return block == graph.blocks.end() ? "" : block->description;
    };
    CHECK_SAYS(description("div width=4", "divide"), "Restoring array divider");
    CHECK_SAYS(description("flma-div E=4 F=4", "divide"), "Subtracts the logarithms");
}

} // namespace flmagen::test
