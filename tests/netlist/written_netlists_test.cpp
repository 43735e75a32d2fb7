#include "netlist/verilog/reader.hpp"
#include "support.hpp"

namespace flmagen::test {
namespace {

Netlist read_files(const std::vector<std::string>& texts,
                   const std::vector<std::string>& defines = {}) {
    NetlistFiles files{{}, verilog::preprocessing_of(defines, {})};
    for (const std::string& text : texts)
        files.streams.push_back(text_stream(fmt::format("f{}.v", files.streams.size()), text));
    return read_netlist(files, "", tiny().library);
}

TEST_CASE("a netlist's conditions and macros are obeyed, and its lines keep their numbers") {
    const std::string text =
        "`timescale 1ns/1ps\n`define DELAY #(1) // `endif\nmodule m (\n"
        "`ifdef USE_POWER_PINS\n VPWR,\n`endif\n a, y); input a; output y;\n"
        "`ifdef USE_POWER_PINS inout VPWR; `endif\n"
        "`ifdef TWO\n `ifndef ONE INV g (.A(a), .Y(n)); INV h (.A(n), .Y(y)); `else broken `endif\n"
        "`elsif CELL `CELL g (.A(a), .Y(y));\n"
        "`else INV `DELAY \\g`x (.A(a), .Y(y));\n`endif\nendmodule";
    const Netlist plain = read_files({text});
    CHECK(plain.instances.at(0).name == "g`x");
    CHECK(plain.locate(plain.instances[0].line).line == 12);
    CHECK(read_files({text}, {"USE_POWER_PINS"}).inputs.size() == 1);
    CHECK(read_files({text}, {"TWO", "CELL=INV"}).instances.size() == 2);
    CHECK_REFUSES(read_files({text}, {"CELL=ABSENT"}), "f0.v:11: the cell 'ABSENT'");
    CHECK_REFUSES(read_files({"\n`ifdef A\n"}), "f0.v:2: this condition has no `endif");
    CHECK_REFUSES(read_files({"`else"}), "has no `ifdef");
    CHECK_REFUSES(read_files({"`WHAT"}), "'WHAT' is not defined");
    CHECK_REFUSES(read_files({"`define A `A `A\n`A"}), "nest deeper");
    CHECK_REFUSES(read_files({"`include \"absent.v\""}), "--include");
}

TEST_CASE("a netlist may come in several files, and an error names its own") {
    const std::string top = "module m (input a, output y);\n part u (a, y);\nendmodule\n";
    const auto part = [](const std::string& body) {
        return "module part (input a, output y);\n" + body + "\nendmodule";
    };
    CHECK(read_files({top, part("INV g (.A(a), .Y(y));")}).instances.at(0).name == "u/g");
    CHECK_REFUSES(read_files({top, part("INV g (.A(n), .Y(y));")}),
                  "f1.v:2: the net 'u/n' has no driver");
    CHECK_REFUSES(read_files({top, part("not (y, a);")}), "f1.v:2: 'not' has no place");
    CHECK_REFUSES(read_files({top, top}), "f1.v:1: the module 'm' is defined twice");
    CHECK_REFUSES(read_files({top, part("part v (a, y);")}),
                  "f1.v:2: the module 'part' instantiates itself");
    CHECK_REFUSES(read_files({top, part("m v (a, y);")}), "'m' instantiates itself through 'part'");
    const Desk desk;
    desk.write("part.v", part("INV g (.A(a), .Y(y));"));
    const NetlistFiles including{{text_stream("m.v", "`include \"part.v\"\n" + top)},
                                 {{}, {desk.path()}}};
    CHECK(read_netlist(including, "", tiny().library).instances.size() == 1);
}

TEST_CASE("pins go by position in the order of the cell's Verilog model") {
    const std::string design = "module m (input a, output y); INV g (y, a); endmodule";
    const std::string models =
        "primitive p (o, i); output o; input i; table 0:1; endtable endprimitive\n"
        "module INV #(parameter D = 1) (output wire Y, input [0:0] A); core c (Y, A); endmodule\n"
        "module core (Y, A); output Y; input A; not (Y, A); endmodule\n"
        "module unlisted (Y, A); output Y; input A; buf (Y, A); endmodule";
    const Netlist netlist = read_files({design, models});
    CHECK(netlist.instances.at(0).inputs == netlist.inputs.at(0).bits);
    CHECK(netlist.instances.at(0).outputs == netlist.outputs.at(0).bits);
    CHECK_REFUSES(read_files({design}), "add the cells' Verilog models");
    CHECK_REFUSES(read_files({design, "module INV (VDD, Y, A); endmodule"}),
                  "the model of 'INV' has 3");
}

} // namespace
} // namespace flmagen::test
