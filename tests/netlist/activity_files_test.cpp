// The readers of VCD and SAIF files.
#include "netlist/activity/saif.hpp"
#include "netlist/activity/vcd.hpp"
#include "support.hpp"

namespace flmagen::test {
namespace {

Netlist dumped_netlist() {
    return tiny_netlist("module m (input [1:0] a, output y); "
                        "NAND g (.A(a[0]), .B(a[1]), .Y(y)); endmodule");
}

constexpr const char* dump_header =
    "$timescale 10 ps $end $scope module tb $end $scope module dut $end\n"
    "$var wire 2 ! a [1:0] $end $var wire 1 \"#long y $end $upscope $end $upscope $end "
    "$enddefinitions $end\n";

} // namespace

TEST_CASE("a dump gives each bit's changes, and x is no change") {
    VcdReader vcd(text_stream(
        "t.vcd",
        std::string(dump_header) +
            "#5 $dumpvars b1 ! x\"#long $end #6 b10 ! 0\"#long #8 bx ! 1\"#long #9 b11 !\n"));
    const Netlist netlist = dumped_netlist();
    const NetSources sources = match_nets(netlist, vcd.names(), "");
    CHECK(sources.scope == "tb/dut");
    CHECK(sources.covered == 3);
    for (NetId net = first_net; net < netlist.nets(); ++net)
        vcd.follow(sources.source[net].value_or(0));
    vcd.start(vcd.unit_ps());
    CHECK_FALSE(vcd.read(1000, 1000));
    CHECK(vcd.channels[0].changes == std::vector<Tick>{11, 41});
    CHECK(vcd.channels[1].changes == std::vector<Tick>{11});
    CHECK(vcd.channels[2].changes == std::vector<Tick>{31});
}

TEST_CASE("a dump that is broken or of another design is refused") {
    const auto read = [](const std::string& text, const std::string& scope = "") {
        VcdReader vcd(text_stream("t.vcd", text));
        match_nets(dumped_netlist(), vcd.names(), scope);
        vcd.start(1);
        vcd.read(1000, 1000);
    };
    const std::string header = dump_header;
    CHECK_REFUSES(read(header.substr(0, 100)), "t.vcd:2: the file ends too early");
    CHECK_REFUSES(read(header + "#0\nb111 !"), "t.vcd:4: a value of 3 bits");
    CHECK_REFUSES(read(header + "#0 b1"), "truncated");
    CHECK_REFUSES(read(header + "#0 1?"), "not declared");
    CHECK_REFUSES(read(header + "#7 #6"), "not a time at or after");
    CHECK_REFUSES(read(replace_all(header, "2 ! a [1:0]", "3 ! a [2:0]")),
                  "has 3 bits of 'a' where the port has 2");
    CHECK_REFUSES(read(replace_all(header, "! a", "! b")), "lacks the port 'a'");
    CHECK_REFUSES(read(header, "tb.other"), "no scope 'tb.other'");
}

TEST_CASE("a SAIF file gives counts by scope, and a broken one is refused") {
    const std::string text = "(SAIFILE (TIMESCALE 10 ns) (DURATION 5) // note\n(INSTANCE \"m\" tb "
                             "(INSTANCE dut (NET (a\\[1\\] (T0 3) (T1 2) (TC 7))))))";
    const Saif saif = read_saif(text_stream("t.saif", text));
    CHECK(saif.duration_ps == 50'000);
    CHECK(saif.counts[0].toggles == 7);
    CHECK(saif.counts[0].high_ps == 20'000);
    CHECK(saif.names.path(2) == "tb/dut");
    CHECK_REFUSES(read_saif(text_stream("t.saif", text.substr(0, text.size() - 2))),
                  "t.saif:2: the file ends too early");
    CHECK_REFUSES(read_saif(text_stream("t.saif", replace_all(text, "TC 7", "TC many"))),
                  "not a value for TC");
}

} // namespace flmagen::test
