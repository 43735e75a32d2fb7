// The reader of mapped netlists, on one file.
#include "netlist/verilog/constant.hpp"
#include "netlist/verilog/netlist_writer.hpp"
#include "support.hpp"

namespace flmagen::test {
namespace {

Netlist with_body(const std::string& body) {
    return tiny_netlist("module m (input [1:0] a, output y);\n" + body + "\nendmodule");
}

} // namespace

TEST_CASE("a hierarchical netlist is flattened, and survives being written") {
    const Netlist netlist = tiny_netlist(read_bytes(data_path("hierarchy.v")));
    CHECK(netlist.instances.size() == 12);
    CHECK(netlist.area_um2() == 2 * 7 + 7 + 1 + 6 + 2 + 2 * 8);
    CHECK(netlist.blocks == std::vector<std::string>{"top", "left", "right/half"});
    CHECK(netlist.instances[0].name == "left/g[0]");
    CHECK(netlist.net_names[netlist.instances[0].inputs[0]] == "a[1]"); // pair[0] of [0:1]
    CHECK(netlist.outputs[0].bits[3] == 0);
    CHECK(netlist.outputs[1].bits[0] == netlist.outputs[0].bits[1]);
    const std::string text = write_verilog(netlist, {"one\ntwo"});
    CHECK(write_verilog(tiny_netlist(text), {"one\ntwo"}) == text);
}

TEST_CASE("a constant is read in each base, and x or z leaves its digit's bits floating") {
    const auto bits = [](std::string_view token) {
        std::string text;
        for (const std::uint32_t bit : verilog::constant_bits(token, {"c.v", 1}))
            text.insert(0, 1, "01x"[bit]);
        return text;
    };
    CHECK(bits("4'b1_0z1") == "10x1");
    CHECK(bits("6'o5x") == "101xxx");
    CHECK(bits("6 'sH 2A") == "101010");
    CHECK(bits("5'd19") == "10011");
    CHECK(bits("3'dx") == "xxx");
    CHECK(bits("5") == std::string(29, '0') + "101");
    CHECK_REFUSES(bits("4'q1"), "c.v:1: ");
    CHECK_REFUSES(bits("4'b2"), "a digit that its base lacks");
}

TEST_CASE("taps, fillers and supply pins are left out") {
    CHECK(with_body("TAP t (); FILL f (.VDD(VDD)); NAND g (.A(a[0]), .B(a[1]), .Y(y), .VDD(VDD), "
                    ".VSS(VSS));")
              .instances.size() == 1);
}

TEST_CASE("a netlist that is broken is refused, with file and line") {
    CHECK_REFUSES(with_body("NOR g (.A(a[0]), .Y(y));"), "design.v:2: the cell 'NOR' is neither");
    CHECK_REFUSES(with_body("INV g (.A(a[0]), .Y(y));\nINV h (.A(a[1]), .Y(y));"),
                  "design.v:3: the net 'y' has two drivers");
    CHECK_REFUSES(with_body("INV g (.A(a[0]), .Y(y)); assign y = a[1];"), "two drivers");
    CHECK_REFUSES(with_body("INV g (.A(n), .Y(y));"), "design.v:2: the net 'n' has no driver");
    CHECK_REFUSES(with_body("NAND g (.A(a[0]), .Y(y));"), "the pin B of 'g' has no driver");
    CHECK_REFUSES(Connectivity(with_body("INV g (.A(n), .Y(y)); INV h (.A(y), .Y(n));")),
                  "design.v:2: a combinational loop");
    CHECK_REFUSES(with_body("INV g (.A(a[2]), .Y(y));"), "has no bit 2");
    CHECK_REFUSES(with_body("INV g (.A(a), .Y(y));"), "is given 2 bits");
    CHECK_REFUSES(with_body("TRISTATE g (.A(a[0]), .E(a[1]), .Y(y)); INV h (.A(a[0]), .Y(y));"),
                  "two drivers");
    CHECK_REFUSES(with_body("assign y = ~a[0];"), "--rtl");
    CHECK_REFUSES(with_body("assign y = " + std::string(300, '{')), "deeper than the limit");
    CHECK_REFUSES(with_body("wire [9999999:0] w;"), "wider than the limit");
    CHECK_REFUSES(tiny_netlist("module t; m i (); endmodule module m; m again (); endmodule"),
                  "instantiates itself");
    CHECK_REFUSES(tiny_netlist("module m (input a);\nINV g (.A(a"),
                  "design.v:2: the file ends too early");
}

} // namespace flmagen::test
