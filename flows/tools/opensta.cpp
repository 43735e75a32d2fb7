#include "flows/tools/opensta.hpp"

#include "base/text.hpp"
#include "flows/tools/tool.hpp"
#include "flows/tools/yosys.hpp"
#include "netlist/verilog/netlist_writer.hpp"

#include <fmt/core.h>

namespace flmagen {
namespace {

constexpr const char* slack_label = "worst setup slack: ";

std::string port_list(const std::vector<NetPort>& ports) {
    std::vector<std::string> names;
    names.reserve(ports.size());
    for (const NetPort& port : ports) names.push_back(port.name + (port.is_bus ? "[*]" : ""));
    return "[get_ports {" + join(names, " ") + "}]";
}

std::string wire_loads(const Netlist& netlist, double cap) {
    std::vector<int> sinks(netlist.nets());
    for (const Instance& instance : netlist.instances)
        for (const NetId net : instance.inputs) ++sinks[net];
    const std::vector<std::string> names = net_expressions(netlist);
    std::string text = "\n# --wire-cap for each pin that a net drives\n";
    for (NetId net = first_net; net < netlist.nets(); ++net)
        if (sinks[net] > 0)
            text +=
                fmt::format("set_load {:.7g} [get_nets {{{}}}]\n", sinks[net] * cap, names[net]);
    return text;
}

} // namespace

std::string write_sdc(const Netlist& netlist, const Environment& environment) {
    const double ps = netlist.library->time_unit_ps;
    const double ff = netlist.library->load_unit_ff;
    const auto time = [&](double time_ps) { return fmt::format("{:.8g}", time_ps / ps); };
    const std::string slew = time(environment.clock_slew_ps);
    std::string sdc = fmt::format("# In the library's units: {:g} ps and {:g} fF.\n", ps, ff);
    sdc += fmt::format("create_clock -name clk -period {}{}\n", time(environment.period_ps),
                       netlist.clock ? " " + port_list({*netlist.clock}) : "");
    if (netlist.clock) sdc += fmt::format("set_clock_transition {} [get_clocks clk]\n", slew);
    const liberty::StorageCell& flip_flop = environment.flip_flop;
    const std::string inputs = port_list(netlist.inputs);
    const std::string outputs = port_list(netlist.outputs);
    sdc += "\n# Each input comes from a flip-flop, and each output goes to one.\n";
    if (!netlist.inputs.empty())
        sdc += fmt::format("set_driving_cell -lib_cell {0} -pin {1} -from_pin {2} "
                           "-input_transition_rise {3} -input_transition_fall {3} {4}\n",
                           flip_flop.cell->name, flip_flop.cell->outputs[flip_flop.output].name,
                           flip_flop.cell->inputs[flip_flop.clock].name, slew, inputs);
    for (const int edge : {liberty::rise, liberty::fall}) {
        const char* flag = edge == liberty::rise ? "-rise" : "-fall";
        if (!netlist.inputs.empty())
            sdc += fmt::format(
                "set_input_delay {} {} -clock clk {}\n", flag,
                time(environment.launch().delay_ps[edge].at(environment.clock_slew_ps, 0)), inputs);
        if (!netlist.outputs.empty())
            sdc +=
                fmt::format("set_output_delay {0} {1} -clock clk {3}\nset_load {0} {2:.7g} {3}\n",
                            flag, time(environment.output_setup_ps(edge)),
                            environment.output_load_ff(edge) / ff, outputs);
    }
    if (const MultiCycle& slow = environment.multi_cycle; slow.cycles > 1)
        sdc += fmt::format(
            "\n# q() has {0} cycles from each of its registers, which hold still for that long.\n"
            "set_multicycle_path {0} -setup -from [get_cells {2}_ff*]\nset_multicycle_path {1} "
            "-hold -from [get_cells {2}_ff*]\n",
            slow.cycles, slow.cycles - 1, slow.block);
    return environment.wire_cap_ff > 0 ? sdc + wire_loads(netlist, environment.wire_cap_ff / ff)
                                       : sdc;
}

double sign_off(const Netlist& netlist, const Environment& environment,
                const liberty::Catalog& catalog, const std::string& header, Workspace& workspace) {
    const std::string& top = netlist.name;
    workspace.keep(top + ".mapped.v", write_verilog(netlist, header));
    workspace.keep(top + ".sdc", write_sdc(netlist, environment));
    workspace.keep("cells.lib", library_for_tools(catalog, netlist.cells()));
    workspace.keep("timing.tcl",
                   fmt::format("# Run as: sta -no_splash -exit timing.tcl\nread_liberty "
                               "cells.lib\nread_verilog {0}.mapped.v\nlink_design {0}\n"
                               "read_sdc {0}.sdc\nreport_checks -path_delay max -digits 4\nputs "
                               "\"{1}[worst_slack]\"\n",
                               top, slack_label));
    const Completion completion =
        tools::opensta.run({"-no_splash", "-no_init", "-exit", "timing.tcl"}, workspace.path());
    // OpenSTA goes on after an error, and a constraint that matches nothing is only a warning.
    std::optional<double> slack;
    for (const std::string& line : split(completion.output, "\r\n")) {
        if (line.starts_with("Error") ||
            (line.starts_with("Warning") && line.find("not found") != std::string::npos))
            tools::opensta.fail({.output = line});
        if (line.starts_with(slack_label))
            slack = to_real(trim(line.substr(std::string_view(slack_label).size())));
    }
    if (!slack) tools::opensta.fail(completion);
    workspace.keep("timing.txt", completion.output);
    // With no path at all, as when every output is constant, OpenSTA gives 1e30.
    return std::min(*slack * netlist.library->time_unit_ps, environment.period_ps);
}

} // namespace flmagen
