#include "flows/activity/timeline.hpp"
#include "support.hpp"

namespace flmagen::test {
namespace {

/// Two buffers side by side, each with an input of its own.
std::string power_of_pair(const Desk& desk, const std::string& flags) {
    desk.write("n.v", "module n(input [1:0] a, output [1:0] y); SLOW u(.A(a[0]), .Y(y[0])); SLOW "
                      "v(.A(a[1]), .Y(y[1])); endmodule");
    return "power --netlist n.v --liberty " + data_path("tiny.lib") + " " + flags;
}

std::vector<double> energies_fj(const std::string& csv) {
    std::vector<double> energies;
    for (const std::string& line : split(csv.substr(csv.find('\n')), "\n"))
        energies.push_back(1000 * to_real(split(line, ",").at(4)).value_or(-1));
    return energies;
}

constexpr std::string_view pair_dump =
    "$timescale 1ns $end $scope module n $end $var wire 2 ! a [1:0] $end $upscope $end "
    "$enddefinitions $end\n#10\nb00 !\n#11\nb01 !\n#12\nb10 !\n#13\nb00 !\n#14\n";

} // namespace

TEST_CASE("each cycle has the energy that is worked out on paper") {
    // A toggle costs 2 fJ at the input, 2 in the buffer, and the swing of the output's load.
    const double toggle_fj =
        2 + 2 + 2 * tiny().flip_flop.cell->inputs[tiny().flip_flop.data].typical_ff();
    const Desk desk;
    desk.write("v.csv", "a\n1\n2\n0\n0\n");
    desk.write("d.vcd", pair_dump);
    const Record vectors = desk.report(power_of_pair(desk, "--vectors v.csv --freq 1000 -o v"));
    const Record dump = desk.report(power_of_pair(desk, "--vcd d.vcd -o d"));
    for (const auto& [folder, toggles] :
         {std::pair("v", std::vector{1, 2, 1, 0}), std::pair("d", std::vector{0, 1, 2, 1})}) {
        const std::vector<double> found =
            energies_fj(desk.read(folder + std::string("/power.csv")));
        REQUIRE(found.size() == toggles.size());
        for (std::size_t i = 0; i < found.size(); ++i)
            CHECK(found[i] == near(toggles[i] * toggle_fj));
        CHECK_SAYS(desk.read(folder + std::string("/report.html")), "Power over time");
    }
    for (const Record& report : {vectors, dump}) {
        CHECK(report.number("peak.cycle") == 2);
        CHECK(1e6 * report.number("peak.power_w") == near(2 * toggle_fj));
    }
    CHECK(vectors.number("peak.start_ns") == near(1));
    CHECK(dump.number("peak.start_ns") == near(12));
    CHECK_FALSE(desk.report(power_of_pair(desk, "--ops 8")).has("peak.cycle"));
}

TEST_CASE("a long run is merged into stretches, and keeps its sum and its peak cycle") {
    const Netlist netlist =
        tiny_netlist("module n(input a, output y); SLOW u(.A(a), .Y(y)); endmodule");
    const EnergyModel model(netlist, Environment(tiny(), {.period_ps = 1000}), tiny());
    Timeline timeline(model);
    Activity activity(netlist);
    activity.duration_ps = 1000;
    const std::size_t cycles = Timeline::most_stretches + 3;
    for (std::size_t cycle = 1; cycle <= cycles; ++cycle) {
        activity.internal_fj[0] = cycle == 77 ? 9000 : 1000;
        timeline.begin_cycle();
        timeline.add(activity);
    }
    const PowerOverTime result = timeline.result();
    CHECK(result.stretches.size() == (cycles + 1) / 2);
    CHECK(result.peak.first_cycle == 77);
    double sum_pj = 0;
    for (const PowerOverTime::Stretch& stretch : result.stretches) sum_pj += stretch.energy_pj;
    CHECK(sum_pj == static_cast<double>(cycles + 8));
}

TEST_CASE("an FST gives the figures of its VCD, and a damaged one is named") {
    Desk desk;
    desk.write("d.vcd", replace_all(std::string(pair_dump), "$end ", "$end\n"));
    const double expected = desk.report(power_of_pair(desk, "--vcd d.vcd")).number("power_w");
    for (const std::string packing : {"", "--compress "}) {
        REQUIRE(desk.run("vcd2fst", packing + "d.vcd wave").succeeded());
        CHECK(desk.report(power_of_pair(desk, "--vcd wave")).number("power_w") == expected);
    }
    desk.write("cut", desk.read("wave").substr(0, 40));
    desk.check_refusal(power_of_pair(desk, "--vcd cut"), 2, "fst2vcd cannot read 'cut'");
    desk.environment = {"FLMAGEN_FST2VCD=./none"};
    desk.check_refusal(power_of_pair(desk, "--vcd wave"), 1, "FLMAGEN_FST2VCD");
}

} // namespace flmagen::test
