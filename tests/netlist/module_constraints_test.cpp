// The constraints that travel with a generated module.
#include "netlist/verilog/module_constraints.hpp"
#include "support.hpp"

namespace flmagen::test {
namespace {

/// Those of the file's modules that have any, as attributes after the module's name.
std::string constraints_in(const std::filesystem::path& file) {
    std::string found;
    for (const ModuleConstraints& module : read_module_constraints(file))
        if (!module.attributes().empty()) found += module.module + " " + module.attributes();
    return found;
}

} // namespace

TEST_CASE("attributes are read as they were written, and as Yosys writes them back") {
    const Desk desk;
    const std::string attributes =
        ModuleConstraints{"m", {{"x", 0, 5}, {"z", 2, 2}}, "hold_ff*", 3}.attributes();
    desk.write("a.v", attributes + "module m (input x, output y);\n  assign y = x;\nendmodule\n" +
                          "// " + attributes + "module flmagen_other;\nendmodule\n");
    CHECK(constraints_in(desk.path() / "a.v") == "m " + attributes);
    REQUIRE(desk.run("yosys", "-q -o b.v -f verilog a.v").succeeded());
    CHECK(constraints_in(desk.path() / "b.v") == "m " + attributes);
}

TEST_CASE("the comment in which a release stated them is still understood") {
    CHECK(constraints_in(data_path("released/eebe4e6/dot.v.gz")) ==
          "flmagen_flma_dot " + ModuleConstraints{"", {}, "hold_ff*", 3}.attributes());
    const Desk desk;
    desk.write("a.v", "// Module m: exp.\n// Made by flmagen 0.1.0 with: flmagen\n"
                      "// Input range: x=0..44\n\nmodule m;\nendmodule\n");
    CHECK(constraints_in(desk.path() / "a.v") ==
          "m " + ModuleConstraints{"", {{"x", 0, 44}}}.attributes());
}

} // namespace flmagen::test
