#include "netlist/activity/recorded.hpp"
#include "netlist/activity/saif.hpp"
#include "support.hpp"

namespace flmagen::test {
namespace {

/// The levels of the inputs' bits, most significant first, after the values.
std::string levels_after(const std::string& ports, const std::string& variables,
                         const std::string& values) {
    const Netlist netlist = tiny_netlist("module top(" + ports + "); endmodule");
    VcdReader vcd(text_stream("d.vcd", "$scope module top $end " + variables +
                                           " $upscope $end $enddefinitions $end #0 " + values));
    const NetChannels channels = follow_nets(vcd, match_nets(netlist, vcd.names(), ""));
    vcd.start(1);
    std::string levels;
    for (const NetId net : all_bits(netlist.inputs)) {
        const VcdReader::Channel& channel = vcd.channels[channels[net].value_or(0)];
        levels.insert(0, channel.known_from == VcdReader::unknown ? "x"
                         : channel.level                          ? "1"
                                                                  : "0");
    }
    return levels;
}

std::string variables_of(const std::vector<std::string>& declarations) {
    return "$var wire " + join(declarations, " $end $var wire ") + " $end";
}

} // namespace

TEST_CASE("bits pair by position, whatever the ranges and the pieces") {
    const std::vector<std::pair<std::vector<std::string>, std::string>> forms = {
        {{"4 ! a"}, "b1101 !"},
        {{"4 ! a [3:0]"}, "b1101 !"},
        {{"4 ! a[0:3]"}, "b1101 !"},
        {{"4 ! a [1:-2]"}, "b1101 !"},
        {{"4 ! A [4:1]"}, "bhHl1 !"},
        {{"4 ! a [1:0][0:1]"}, "b1101 !"},
        {{"4 ! a [3:0]", "4 ! a [3:0]"}, "b1101 !"},
        {{"4 ! a [3:0]", "1 # a [1]"}, "b1101 ! 0#"},
        {{"2 ! a [1:0]", "2 # a [3:2]"}, "b1 ! b11 #"},
        {{"1 ! a [0]", "3 # a [1:3]"}, "1! b101 #"}};
    for (const std::string range : {"[3:0]", "[0:3]", "[7:4]"})
        for (const auto& [declarations, values] : forms) {
            const std::string form = range + " " + join(declarations, ", ");
            INFO(form);
            CHECK(levels_after("input " + range + " a", variables_of(declarations), values) ==
                  "1101");
        }
    const std::string words = variables_of({"2 ! a[0] [1:0]", "2 # a[1] [1:0]"});
    CHECK(levels_after("input [3:0] a", words, "b01 ! b11 #") == "1101");
    CHECK(levels_after("input [1:0] \\a[1] ", words, "b01 ! b10 #") == "10");
    const std::string bits = variables_of({"1 ! a(0)", "1 # a(1)"});
    CHECK(levels_after("input [1:0] a", bits, "1! 0#") == "01");
    CHECK(levels_after("input [0:1] a", bits, "1! 0#") == "10");
    CHECK_REFUSES(levels_after("input [1:0] a", words, ""),
                  "has 4 bits of 'a' where the port has 2");
}

TEST_CASE("letter case is ignored only where nothing is ambiguous") {
    CHECK(levels_after("input a, A", variables_of({"1 ! A", "1 # a"}), "1! 0#") == "10");
    CHECK_REFUSES(levels_after("input a, A", variables_of({"1 ! a"}), ""), "lacks the port 'A'");
    CHECK_REFUSES(levels_after("input ab", variables_of({"1 ! Ab", "1 # aB"}), ""),
                  "lacks the port");
}

TEST_CASE("VHDL's nine values are read in either case") {
    const std::string values = "01lLhHuUwWxXzZ-";
    std::string levels;
    for (const char value : values)
        levels += levels_after("input a", variables_of({"1 ! a"}), value + std::string("!"));
    CHECK(levels == "010011xxxxxxxxx");
}

TEST_CASE("an inner bus pairs by position too") {
    const Netlist netlist =
        tiny_netlist("module top(input a, output y); wire [0:1] w; INV u(.A(a), .Y(w[0])); INV "
                     "v(.A(w[0]), .Y(w[1])); INV x(.A(w[1]), .Y(y)); endmodule");
    const VcdReader vcd(
        text_stream("d.vcd", variables_of({"1 ! a", "2 # w"}) + " $enddefinitions $end"));
    const NetSources sources = match_nets(netlist, vcd.names(), "");
    CHECK(sources.source[netlist.instances[0].outputs[0]] == 2U);
    CHECK(sources.source[netlist.instances[1].outputs[0]] == 1U);
}

TEST_CASE("a SAIF's bits may have several indices, and another case") {
    const Saif saif =
        read_saif(text_stream("a.saif", R"((SAIFILE (TIMESCALE 1 ns) (DURATION 9) (INSTANCE top (NET
        (M\[1\]\[0\] (TC 3)) (M\[0\]\[1\] (TC 2)) (M\[1\]\[1\] (TC 4)) (M\[0\]\[0\] (TC 1))))))"));
    const Netlist netlist = tiny_netlist("module top(input [3:0] m); endmodule");
    const NetSources sources = match_nets(netlist, saif.names, "TOP");
    for (std::uint64_t bit = 0; bit < 4; ++bit)
        CHECK(saif.counts[sources.source[netlist.inputs[0].bits[bit]].value_or(0)].toggles ==
              bit + 1);
}

TEST_CASE("each tool's dump of a counter gives each bit its toggles") {
    const Netlist netlist = tiny_netlist(
        "module probe(input [0:5] Rising, input [9:4] Shifted, input [5:0] Grid); endmodule");
    for (const std::string tool : {"iverilog", "verilator", "ghdl", "yosys", "fst2vcd"}) {
        INFO(tool);
        VcdReader vcd(open_text(data_path("dumps/" + tool + ".vcd.gz")));
        const NetChannels channels = follow_nets(vcd, match_nets(netlist, vcd.names(), ""));
        vcd.start(1);
        CHECK_FALSE(vcd.read(~Tick{0}, SIZE_MAX));
        for (const NetPort& port : netlist.inputs)
            for (std::size_t bit = 0; bit < 6; ++bit)
                CHECK(vcd.channels[channels[port.bits[bit]].value_or(0)].changes.size() ==
                      63U >> bit);
    }
}

} // namespace flmagen::test
