#include "netlist/wires/clock_tree.hpp"
#include "netlist/wires/def.hpp"
#include "support.hpp"

namespace flmagen::test {
namespace {

/// So many registers in a row, 1 um apart, each fed by the input `a`.
struct Bank {
    explicit Bank(int registers) {
        std::string body;
        for (int i = 0; i < registers; ++i) {
            body += fmt::format("FLOP r{0} (.CK(clk), .D(a), .Q(y[{0}]));\n", i);
            placement.cells.push_back({static_cast<double>(i), 0});
        }
        netlist = tiny_netlist(fmt::format(
            "module t (input clk, input a, output [{}:0] y);\n{}endmodule", registers - 1, body));
        placement.ports = {{clock(), {0, 0}}};
    }

    [[nodiscard]] NetId clock() const { return netlist.clock_nets().at(0); }
    [[nodiscard]] Wires wires(double input_delay_ps = 1000) const {
        Constraints constraints{2000,
                                {.source = Wires::Source::placement,
                                 .net_ff = std::vector<std::optional<float>>(netlist.nets()),
                                 .ff_per_um = 1}};
        constraints.input_timing[1].delay_ps = {input_delay_ps, input_delay_ps};
        return with_clock_tree(netlist, placement, {tiny(), constraints}, tiny());
    }

    Netlist netlist;
    Placement placement;
};

} // namespace

TEST_CASE("a clock net gets a root buffer and enough leaves, as OpenROAD gives it") {
    const auto buffers_for = [](int registers) {
        const Bank bank(registers);
        return bank.wires().buffers.at(bank.clock()).count;
    };
    CHECK(buffers_for(2) == 1 + 2);
    CHECK(buffers_for(29) == 1 + 2);
    CHECK(buffers_for(30) == 1 + 4);
    CHECK(buffers_for(199) == 1 + 16);
    CHECK(buffers_for(225) == 1 + 2 + 10);
}

TEST_CASE("the tree's wires run from the port to the root, to the leaves and to the registers") {
    const Bank bank(4);
    // The root stands at 1.5 um, and the leaves at 0.5 and 2.5.
    CHECK(bank.wires().load_ff(bank.clock(), 0) == near(1.5 + 2 + 2 * 1));
}

TEST_CASE("an input gets hold buffers only if it changes before the tree's late edge") {
    const Bank bank(4);
    const NetId input = bank.netlist.inputs[0].bits[0];
    CHECK_FALSE(bank.wires(1000).buffers.contains(input));
    CHECK(bank.wires(0).buffers.at(input).count >= 4);
}

TEST_CASE(
    "a DEF file gives the cells' corners and the wires, and one that is cut short is refused") {
    const std::string text =
        "UNITS DISTANCE MICRONS 100 ;\nROW a s 0 50 N ;\nROW b s 0 350 FS ;\nCOMPONENTS 1 ;\n"
        "- q\\[1\\] DFF + PLACED ( 200 50 ) N ;\nEND COMPONENTS\nSPECIALNETS 1 ;\n- VDD + ROUTED "
        "M1 9 ( 0 0 ) ( 900 0 ) ;\n"
        "END SPECIALNETS\nNETS 1 ;\n- c ( PIN c ) ( q CK ) + USE CLOCK + ROUTED M2 ( 0 0 ) ( 300 * "
        "0 ) ( * 100 )\n"
        "NEW M1 ( 300 100 ) VIA12 NEW M2 ( 5 5 ) RECT ( -9 -9 9 9 ) ;\nEND NETS\n";
    const Def def = read_def(text + "END DESIGN\n");
    CHECK(def.row_height_um == near(3));
    CHECK(def.corners.at("q[1]").x_um == near(2));
    CHECK(def.length_um() == near(4));
    CHECK(def.segments.at(0).is_clock);
    CHECK_REFUSES(read_def(text), "cut short");
}

} // namespace flmagen::test
