#include "flows/doctor/trials.hpp"

#include "base/error.hpp"
#include "base/files.hpp"
#include "flows/implement/mapping.hpp"
#include "flows/tools/abc.hpp"
#include "flows/tools/graywolf.hpp"
#include "flows/tools/opensta.hpp"
#include "liberty/reader.hpp"
#include "netlist/graph/builder.hpp"
#include "netlist/graph/patterns.hpp"
#include "netlist/verilog/graph_writer.hpp"
#include "netlist/verilog/reader.hpp"

#include <cmath>

namespace flmagen {
namespace {

/// Every path through a cell takes 10 ps. The tables name a supply rail, as real libraries' do.
liberty::Catalog trial_catalog() {
    const auto output = [](const char* function, const char* pins, const char* type) {
        return fmt::format(R"(pin (Y) {{ direction : output; function : "{0}";
            timing () {{ related_pin : "{1}"; timing_type : {2};
              cell_rise {3} cell_fall {3} rise_transition {3} fall_transition {3} }}
            internal_power () {{ related_pin : "{1}"; related_pg_pin : VDD; power {3} }} }})",
                           function, pins, type, R"((scalar) { values ("10"); })");
    };
    const std::string text =
        fmt::format(R"(library (trial) {{
        time_unit : "1ps"; capacitive_load_unit (1, ff); nom_voltage : 1;
        cell (INV) {{ area : 1; pin (A) {0} {1} }}
        cell (NAND) {{ area : 2; pin (A, B) {0} {2} }}
        cell (FLOP) {{ area : 4; ff (S, SN) {{ clocked_on : CK; next_state : D; }} pin (CK, D) {0} {3} }} }})",
                    "{ direction : input; capacitance : 1; }", output("!A", "A", "combinational"),
                    output("!(A B)", "A B", "combinational"), output("S", "CK", "rising_edge"));
    return liberty::make_catalog(std::make_shared<const liberty::Library>(
        liberty::read_library(text_stream("trial.lib", text))));
}

Graph trial_graph() {
    Builder b;
    const Word a = b.input("a", 2);
    b.output("y", {b.differ(a[0], a[1])});
    return b.finish();
}

void require(bool right, const Tool& tool) {
    if (!right) tool.fail({.output = "error: its result is wrong"});
}

void try_yosys(Workspace& workspace) {
    const Graph graph = trial_graph();
    const liberty::Catalog catalog = trial_catalog();
    const GraphMapper mapper(graph, "trial", write_verilog(graph, "trial", false), catalog, {}, 1);
    const Graph mapped = unmap(mapper.map(Mapping::smallest, workspace).netlist).graph;
    require(!differing_sink({graph, {}}, {mapped, {}}), tools::yosys);
}

Netlist trial_netlist(const liberty::Catalog& catalog) {
    return read_netlist(
        text_stream("trial.v", "module trial (input a, output y); INV g (.A(a), .Y(y)); endmodule"),
        "", catalog.library);
}

void try_graywolf(Workspace& /*workspace*/) {
    require(place_cells(trial_netlist(trial_catalog()), 1).ports.size() == 2, tools::graywolf);
}

void try_opensta(Workspace& workspace) {
    const liberty::Catalog catalog = trial_catalog();
    const Netlist netlist = trial_netlist(catalog);
    const Environment environment(catalog, {.period_ps = 100});
    require(std::abs(sign_off(netlist, environment, catalog, {}, workspace) -
                     own_slack_ps(netlist, environment)) < 0.1,
            tools::opensta);
}

void try_abc(Workspace& /*workspace*/) {
    const Graph graph = trial_graph();
    require(prove_equal({graph, {}}, {graph, {}}, 20), tools::abc);
}

void try_iverilog(Workspace& workspace) {
    workspace.write("trial.v", "module trial; initial $write(\"%0d\", 6 * 7); endmodule\n");
    tools::iverilog.run({"-o", "trial.vvp", "trial.v"}, workspace.path());
    require(tools::vvp.run({"-n", "trial.vvp"}, workspace.path()).output == "42", tools::vvp);
}

void try_verilator(Workspace& workspace) {
    workspace.write("trial.v", write_verilog(trial_graph(), "trial", false));
    tools::verilator.run({"--cc", "trial.v"}, workspace.path());
    require(exists(workspace.path() / "obj_dir/Vtrial.h"), tools::verilator);
}

void try_dot(Workspace& workspace) {
    workspace.write("trial.dot", "digraph { a -> b }\n");
    require(tools::dot.run({"-Tsvg", "trial.dot"}, workspace.path()).output.find("</svg>") !=
                std::string::npos,
            tools::dot);
}

void try_curl(Workspace& workspace) {
    workspace.write("trial", "42");
    require(tools::curl
                    .run({"--disable", "--silent", "--url",
                          "file://" + workspace.path().string() + "/trial"},
                         workspace.path())
                    .output == "42",
            tools::curl);
}

} // namespace

bool try_on_tiny_job(const Tool& tool) {
    const std::map<const Tool*, void (*)(Workspace&)> trials = {
        {&tools::yosys, try_yosys},       {&tools::opensta, try_opensta},
        {&tools::abc, try_abc},           {&tools::iverilog, try_iverilog},
        {&tools::vvp, try_iverilog},      {&tools::verilator, try_verilator},
        {&tools::graywolf, try_graywolf}, {&tools::dot, try_dot},
        {&tools::curl, try_curl}};
    if (!trials.contains(&tool)) return false;
    Workspace workspace;
    trials.at (&tool)(workspace);
    return true;
}

} // namespace flmagen
