// The mapped netlist and its energy, against tools that share no code with flmagen.
#include "flows/tools/abc.hpp"
#include "flows/tools/sdc.hpp"
#include "flows/unit/generated.hpp"
#include "flows/unit/verify.hpp"
#include "flows/unit/workload.hpp"
#include "netlist/verilog/netlist_names.hpp"
#include "netlist/verilog/netlist_writer.hpp"
#include "support.hpp"

namespace flmagen::test {
namespace {

/// A job, mapped in the desk's folder.
struct Built {
    Built(const std::string& description, const std::string& pdk)
        : job(flags_from(description)), unit(make_unit(job.unit, job.parameters)),
          cells(cells_named(pdk)), bench{cells, 2, desk, silent}, source(job, unit, "", bench),
          result(implement(source, bench)), environment(cells.catalog, result.mapped.constraints),
          model(result.mapped.netlist, environment, cells.catalog) {}

    [[nodiscard]] Measurement measure_on(const EnergyModel& netlist) const {
        Workload workload(unit, source.design(), netlist, {.ops = 256}, 2);
        return measure(netlist, workload);
    }

    Desk desk;
    Console silent{true};
    Job job;
    Unit unit;
    Cells cells;
    Bench bench;
    GeneratedUnit source;
    Implementation result;
    Environment environment;
    EnergyModel model;
};

/// OpenSTA charges only nets that cells drive, so it gets the flip-flops that the inputs are taken
/// to come from.
Netlist with_input_registers(Netlist netlist, const liberty::StorageCell& flip_flop) {
    for (NetId& net : netlist.inputs[0].bits) {
        Instance& added =
            netlist.instances.emplace_back(Instance{"", flip_flop.cell, {0, 0}, {net}});
        added.inputs[flip_flop.clock] = netlist.clock.value_or(NetPort()).bits.at(0);
        added.inputs[flip_flop.data] = net = netlist.add_net("");
    }
    name_by_block(netlist);
    return netlist;
}

double number_after(const std::string& text, const std::string& label, std::size_t skipped) {
    const std::size_t at = text.rfind(label);
    REQUIRE_MESSAGE(at != std::string::npos, text);
    return to_real(split(text.substr(at + label.size()), " \n").at(skipped)).value_or(0);
}

} // namespace

TEST_CASE(
    "for the same toggles, switching power is within 1 % of OpenSTA's, on the PDK's own files") {
    for (const std::string& pdk : installed_pdks()) {
        INFO(pdk);
        const Built mapped("exp I=14 p=28 wire-cap=0.1", pdk);
        const Netlist& netlist = mapped.result.mapped.netlist;
        const Measurement measured = mapped.measure_on(mapped.model);
        std::string script;
        for (const std::filesystem::path& file : find_pdk(pdk).value_or(Pdk()).files) {
            mapped.desk.write(file.stem().string() + ".plain", read_all(open_text(file), 1 << 30));
            script += "read_liberty " + file.stem().string() + ".plain\n";
        }
        const auto run_sta = [&](const std::string& stem, const std::string& commands) {
            mapped.desk.write("check.tcl", fmt::format("{0}read_verilog {1}.mapped.v\nlink_design "
                                                       "flmagen_exp\nread_sdc {1}.sdc\n{2}\n",
                                                       script, stem, commands));
            return mapped.desk.run("sta", "-no_splash -no_init -exit check.tcl").output;
        };
        const double slack =
            number_after(run_sta("flmagen_exp", "puts \"slack: [worst_slack]\""), "slack:", 0);
        CHECK(std::abs(slack * netlist.library->time_unit_ps - mapped.result.slack_ps) < 0.1);
        const double own_slack_ps =
            worst_slack_ps(netlist, mapped.model.tables.timing, mapped.environment);
        CHECK(std::abs(own_slack_ps - mapped.result.slack_ps) <
              1e-3 * mapped.environment.period_ps);

        const Netlist fed = with_input_registers(netlist, mapped.cells.catalog.flip_flop);
        mapped.desk.write("fed.mapped.v", write_verilog(fed, {}));
        mapped.desk.write("fed.sdc", write_sdc(fed, mapped.environment));
        std::string activities;
        for (const Instance& instance : fed.instances) {
            const auto set = [&](const std::vector<liberty::Pin>& pins,
                                 const std::vector<NetId>& nets) {
                for (std::size_t i = 0; i < pins.size(); ++i)
                    // From a pin that is left out, OpenSTA propagates over those that are set.
                    activities +=
                        fmt::format("sta::set_power_pin_activity [get_pins {}/{}] {} 0.5\n",
                                    instance.name, pins[i].name,
                                    nets[i] < netlist.nets()
                                        ? static_cast<double>(measured.timed.toggles[nets[i]]) / 256
                                        : 0.5);
            };
            set(instance.cell->inputs, instance.inputs);
            set(instance.cell->outputs, instance.outputs);
        }
        const double ours_fj =
            account(mapped.model.tables, mapped.model.tree, measured.timed).nominal_switching_fj;
        const double theirs_w =
            number_after(run_sta("fed", activities + "report_power -digits 6"), "\nTotal", 1);
        CHECK(std::abs(theirs_w / (1e-3 * ours_fj / measured.timed.duration_ps) - 1) < 0.01);
    }
}

TEST_CASE("toggles are within 10 % of iverilog's") {
    for (const std::string& pdk : installed_pdks()) {
        const Desk desk;
        const std::string job = "--unit exp --I 14 --p 28 --ops 200 --pdk " + pdk;
        const Record ours = desk.report(job);
        const Record theirs = desk.report(job + " --sim iverilog");
        CHECK(std::abs(ours.number("toggles_per_op") / theirs.number("toggles_per_op") - 1) < 0.1);
        CHECK(std::abs(ours.number("energy_pj.total") / theirs.number("energy_pj.total") - 1) <
              0.1);
        CHECK(ours.number("toggles_per_op") > 1.2 * ours.number("zero_delay_toggles_per_op"));
    }
}

TEST_CASE("without clock gates, a held register's own loop is timed at one cycle") {
    if (lacks("osu018")) return;
    const Built mapped("flma-dot E=4 F=5", usual_pdk());
    const auto held =
        std::ranges::find_if(mapped.result.mapped.netlist.instances, [](const Instance& instance) {
            return instance.name.starts_with("hold_ff");
        });
    REQUIRE(held != mapped.result.mapped.netlist.instances.end());
    mapped.desk.write(
        "loop.tcl",
        mapped.desk.read("timing.tcl") +
            fmt::format("report_checks -digits 4 -from [get_cells {0}] -to [get_cells {0}]\n",
                        held->name));
    const std::string report = mapped.desk.run("sta", "-no_splash -no_init -exit loop.tcl").output;
    const double captured_ns =
        number_after(report.substr(0, report.rfind("clock network delay")), "data arrival time", 0);
    CHECK(1000 * captured_ns == near(mapped.environment.period_ps, 1e-3));
}

TEST_CASE("a mapped netlist with one cell changed fails simulation and proof") {
    if (lacks("osu018")) return;
    const Built mapped("log bits=10", usual_pdk());
    const Design& design = mapped.source.design();
    const auto proof = [&](const Netlist& netlist, double limit_s) {
        const Unmapped unmapped = unmap(netlist);
        const RegisterPairs registers(mapped.result.mapped.registers, unmapped);
        return prove_equal({design.graph, registers.source}, {unmapped.graph, registers.mapped},
                           limit_s);
    };
    CHECK(proof(mapped.result.mapped.netlist, 100));
    CHECK_FALSE(proof(mapped.result.mapped.netlist, 1e-9));
    Netlist broken = mapped.result.mapped.netlist;
    std::ranges::find(broken.instances, broken.library->find("XOR2X1"), &Instance::cell)->cell =
        broken.library->find("XNOR2X1");
    const Graph graph = unmap(broken).graph;
    CHECK_REFUSES(proof(broken, 100), "ABC found inputs");
    CHECK_REFUSES(compare_with_model(mapped.unit, design, {{"mapped netlist", &graph}}, 1, 2),
                  "the mapped netlist is wrong: for x = ");
    const EnergyModel model(broken, mapped.environment, mapped.cells.catalog);
    CHECK_REFUSES(std::ignore = mapped.measure_on(model), "simulated with gate delays");
}

TEST_CASE("an idle dot unit spends less with clock gates") {
    const Desk desk;
    const std::string job =
        "--unit flma-dot --E 4 --F 5 --N 8 --ops 64 --freq 200 --liberty " + data_path("tiny.lib");
    desk.write("idle.csv", "a,b,valid,last\n0x71,0x72,0,0\n0x72,0x71,0,0\n");
    const auto idle_pj = [&](const std::string& flags, const std::string& folder) {
        CHECK(desk.report(job + flags + " -o " + folder).has("cells.GATE") == flags.empty());
        check_folder(desk, folder, "flmagen_flma_dot");
        return desk
            .report(
                fmt::format("power --netlist {}/flmagen_flma_dot.mapped.v --reset rst --freq 200 "
                            "--vectors idle.csv --liberty {}",
                            folder, data_path("tiny.lib")))
            .number("energy_pj.clock");
    };
    CHECK(idle_pj("", "gated") < idle_pj(" --no-clock-gating", "plain") / 2);
}

} // namespace flmagen::test
