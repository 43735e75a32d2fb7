#include "netlist/wires/placement.hpp"
#include "netlist/wires/spef.hpp"
#include "support.hpp"

namespace flmagen::test {
namespace {

constexpr const char* two_levels = R"(module sub (input a, output y); wire [1:0] n; wire \odd:name ;
      INV g (.A(a), .Y(n[1])); NAND h (.A(n[1]), .B(n[1]), .Y(\odd:name )); INV i (.A(\odd:name ), .Y(y)); endmodule
    module t (input a, output y); sub u (a, y); endmodule)";

/// Each net that the file covers, with its load.
std::map<std::string, float> loads_in(const std::string& body,
                                      const std::string& header = "*C_UNIT 1 FF",
                                      std::optional<double> scale = {}) {
    const Netlist netlist = tiny_netlist(two_levels);
    const Spef spef = read_spef(
        text_stream("t.spef", "*SPEF \"IEEE 1481-1998\"\n" + header + "\n" + body), netlist, scale);
    std::map<std::string, float> loads;
    for (NetId net = 0; net < netlist.nets(); ++net)
        if (const auto& load = spef.net_ff[net]) loads[netlist.net_names[net]] = *load;
    return loads;
}

using Loads = std::map<std::string, float>;

} // namespace

TEST_CASE(
    "a SPEF's names are read with any marks, mapped or not, and a net is also known by its pins") {
    const Loads expected = {{"u/n[1]", 2}};
    CHECK(loads_in("*D_NET u/n[1] 2 *END") == expected);
    CHECK(loads_in("*D_NET u\\/n\\[1\\] 2 *END") == expected);
    CHECK(loads_in("*D_NET u|n<1> 2 *END", "*DIVIDER | *BUS_DELIMITER <> *C_UNIT 1 FF") ==
          expected);
    CHECK(loads_in("*D_NET u:n{1} 2 *END",
                   "*DIVIDER : *DELIMITER . *BUS_DELIMITER { } *C_UNIT 1 FF") == expected);
    CHECK(loads_in("*D_NET u/n.1 2 *END", "*BUS_DELIMITER . *C_UNIT 1 FF") == expected);
    CHECK(loads_in("*NAME_MAP *7 u/n[1] *D_NET *7 2 *END") == expected);
    CHECK(loads_in("*NAME_MAP *7 u/h *D_NET net12 2 *CONN *I *7:B I *END") == expected);
    CHECK(loads_in("*D_NET u/odd\\:name 2 *END *R_NET u/y 3 *DRIVER u/i:Y *END") ==
          Loads{{"u/odd:name", 2}, {"y", 3}});
}

TEST_CASE("a net's load has its unit, its typical value and its coupling, and not its pins") {
    CHECK(loads_in("*D_NET a 0.001:0.002:0.003 *END", "*C_UNIT 1 PF").at("a") == near(2));
    CHECK(loads_in("*D_NET a 2 *END", "*C_UNIT 10 ff").at("a") == 20);
    CHECK(loads_in("*D_NET a 1 *CAP 1 a:1 1 // own\n2 a:1 y:3 0.25:0.5:1 /* c */ 3 1_2 0.5 *RES 1 "
                   "a a:1 9 *END")
              .at("a") == 2);
    const std::string net = "*D_NET a 5 *CONN *P a I *I u/g:A I *C 1 2 *L 1.5 *END";
    CHECK(loads_in(net).at("a") == 5);
    CHECK(loads_in(net, "*DESIGN_FLOW \"PIN_CAP INPUT_ONLY\" *C_UNIT 1 FF").at("a") == 3.5);
    const Netlist netlist = tiny_netlist(read_bytes(data_path("hierarchy.v")));
    CHECK(read_spef(open_text(data_path("hierarchy.spef")), netlist)
              .net_ff[netlist.inputs[0].bits[0]] == 2);
}

TEST_CASE("a SPEF that is broken, of another design or in the wrong unit is refused by its cause") {
    CHECK_REFUSES(loads_in("*D_NET other 2 *END"), "t.spef:3: the file is for another design");
    CHECK_REFUSES(loads_in("*D_NET a 2 *CONN *I u/h:A I *END"), "wired otherwise");
    CHECK_REFUSES(loads_in("*D_NET a 2 *CAP 1 a:1"), "truncated");
    CHECK_REFUSES(loads_in("*D_NET a 2 *D_NET y 2 *END"), "has no *END");
    CHECK_REFUSES(loads_in("*D_NET a -2 *END"), "negative");
    CHECK_REFUSES(loads_in("*D_NET a two *END"), "not a capacitance");
    CHECK_REFUSES(loads_in("*D_NET *4 2 *END"), "not in the name map");
    CHECK_REFUSES(loads_in("*D_NET a 2 *END", ""), "no *C_UNIT");
    CHECK_REFUSES(loads_in(""), "holds no net");
    CHECK_REFUSES(loads_in(std::string(100'000, 'x')), "longer than the limit");
    const std::string in_pf = "*D_NET a 0.002 *CONN *I u/g:A I *L 0.001 *END";
    CHECK_REFUSES(loads_in(in_pf), "--spef-scale 1000");
    CHECK(loads_in(in_pf, "*C_UNIT 1 FF", 1000).at("a") == near(2));
}

TEST_CASE("a net's length lies between its bounding box and its spanning tree") {
    CHECK(tree_length_um({{3, 4}}) == 0);
    CHECK(tree_length_um({{0, 0}, {3, 4}, {1, 1}}) == 7);
    std::vector<Spot> grid;
    for (int x = 0; x < 10; ++x)
        for (int y = 0; y < 10; ++y) grid.push_back({1.0 * x, 1.0 * y});
    CHECK(tree_length_um(grid) == near(99, 0.15));
}

} // namespace flmagen::test
