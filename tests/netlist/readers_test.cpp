#include "netlist/activity/saif.hpp"
#include "netlist/activity/vcd.hpp"
#include "netlist/mapped/sizing.hpp"
#include "netlist/verilog/netlist_writer.hpp"
#include "support.hpp"

namespace flmagen::test {
namespace {

Netlist with_body(const std::string& body) {
    return tiny_netlist("module m (input [1:0] a, output y);\n" + body + "\nendmodule");
}

constexpr const char* dump_header =
    "$timescale 10 ps $end $scope module tb $end $scope module dut $end\n"
    "$var wire 2 ! a [1:0] $end $var wire 1 \"#long y $end $upscope $end $upscope $end "
    "$enddefinitions $end\n";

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
    const std::string text = write_verilog(netlist, "one\ntwo");
    CHECK(write_verilog(tiny_netlist(text), "one\ntwo") == text);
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

TEST_CASE("arrival times add up as the tables say") {
    const Netlist netlist = with_body("INV g (.A(a[0]), .Y(n)); NAND h (.A(a[1]), .B(n), .Y(y));");
    const Environment environment(tiny(), {.period_ps = 1000});
    // The input's flip-flop, the inverter into 3 fF, the NAND, and the setup time.
    CHECK(worst_slack_ps(netlist, analyze(netlist, Connectivity(netlist), environment),
                         environment) == Approx(1000 - 40 - 14 - 30 - 5));
}

TEST_CASE("a net past the load limit is found, and buffering mends it") {
    const liberty::Catalog catalog = catalog_of(replace_all(
        read_bytes(data_path("tiny.lib")), "nom_process : 1;", "default_max_capacitance : 8;"));
    std::string body = "INV g (.A(a[0]), .Y(y));";
    for (int i = 0; i < 20; ++i) body += fmt::format("INV s{} (.A(y));", i);
    Netlist netlist = with_body(body);
    netlist.library = catalog.library;
    for (Instance& instance : netlist.instances) instance.cell = catalog.library->find("INV");
    const Environment environment(catalog, {.period_ps = 10'000});
    const auto over = [&](const Netlist& checked) {
        return nets_over_limits(checked, Connectivity(checked),
                                analyze(checked, Connectivity(checked), environment));
    };
    CHECK(over(netlist) == 1);
    CHECK(over(size_and_buffer(netlist, catalog, environment,
                               {std::vector<double>(netlist.nets(), 0.5), 1})) == 0);
}

TEST_CASE("a dump gives each bit's changes, and x is no change") {
    VcdReader vcd(text_stream(
        "t.vcd",
        std::string(dump_header) +
            "#5 $dumpvars b1 ! x\"#long $end #6 b10 ! 0\"#long #8 bx ! 1\"#long #9 b11 !\n"));
    const Netlist netlist = with_body("NAND g (.A(a[0]), .B(a[1]), .Y(y));");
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
        match_nets(with_body("INV g (.A(a[0]), .Y(y));"), vcd.names(), scope);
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
