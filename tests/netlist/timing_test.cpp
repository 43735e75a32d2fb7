// The timer and the sizer, on tests/data/tiny.lib.
#include "netlist/optimize/sizing.hpp"
#include "support.hpp"

namespace flmagen::test {

TEST_CASE("arrival times add up as the tables say") {
    const Netlist netlist =
        tiny_netlist("module m (input [1:0] a, output y); "
                     "INV g (.A(a[0]), .Y(n)); NAND h (.A(a[1]), .B(n), .Y(y)); endmodule");
    const Environment environment(tiny(), {.period_ps = 1000});
    // The input's flip-flop, the inverter into 3 fF, the NAND, and the setup time.
    CHECK(worst_slack_ps(netlist, analyze(netlist, Connectivity(netlist), environment),
                         environment) == near(1000 - 40 - 14 - 30 - 5));
}

TEST_CASE("a net past the load limit is found, and buffering mends it") {
    const liberty::Catalog catalog = catalog_of(replace_all(
        read_bytes(data_path("tiny.lib")), "nom_process : 1;", "default_max_capacitance : 8;"));
    std::string body = "INV g (.A(a[0]), .Y(y));";
    for (int i = 0; i < 20; ++i) body += fmt::format("INV s{} (.A(y));", i);
    Netlist netlist = tiny_netlist("module m (input [1:0] a, output y); " + body + " endmodule");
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

} // namespace flmagen::test
