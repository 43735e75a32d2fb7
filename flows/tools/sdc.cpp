#include "flows/tools/sdc.hpp"

#include "base/text.hpp"
#include "netlist/verilog/netlist_writer.hpp"

#include <fmt/core.h>

#include <set>

namespace flmagen {
namespace {

std::string port_list(const std::vector<NetPort>& ports) {
    std::vector<std::string> names;
    names.reserve(ports.size());
    for (const NetPort& port : ports) names.push_back(port.name + (port.is_bus ? "[*]" : ""));
    return "[get_ports {" + join(names, " ") + "}]";
}

std::string wire_loads(const Netlist& netlist, const Wires& wires) {
    if (wires.source == Wires::Source::none) return "";
    const std::vector<double> loads_ff = wires.loads_ff(netlist);
    const std::vector<std::string> names = net_expressions(netlist);
    std::string text = "\n# Each net's wire\n";
    for (NetId net = first_net; net < netlist.nets(); ++net)
        if (loads_ff[net] > 0)
            text += fmt::format("set_load {:.7g} [get_nets {{{}}}]\n",
                                loads_ff[net] / netlist.library->load_unit_ff, names[net]);
    return text;
}

/// Whether the register's output comes back to it through gates alone.
bool feeds_itself(const Netlist& netlist, const Connectivity& wiring, std::uint32_t index) {
    std::set<std::uint32_t> seen;
    for (std::vector<NetId> open = netlist.instances[index].outputs; !open.empty();) {
        const NetId net = open.back();
        open.pop_back();
        for (const PinRef reader : wiring.readers[net]) {
            if (reader.instance == index) return true;
            const Instance& next = netlist.instances[reader.instance];
            if (!next.cell->stores() && seen.insert(reader.instance).second)
                open.insert(open.end(), next.outputs.begin(), next.outputs.end());
        }
    }
    return false;
}

std::string multi_cycle_paths(const Netlist& netlist, const Constraints& constraints) {
    if (constraints.multi_cycle.empty()) return "";
    const Connectivity wiring(netlist);
    std::map<int, std::vector<std::string>> by_cycles;
    std::string loops;
    for (std::uint32_t index = 0; index < netlist.instances.size(); ++index) {
        const Instance& instance = netlist.instances[index];
        if (constraints.cycles_from(instance) == 1) continue;
        by_cycles[constraints.cycles_from(instance)].push_back(instance.name);
        if (!feeds_itself(netlist, wiring, index)) continue;
        for (const char* check : {"1 -setup", "0 -hold"})
            loops +=
                fmt::format("set_multicycle_path {0} -from [get_cells {1}] -to [get_cells {1}]\n",
                            check, instance.name);
    }
    std::string text;
    for (const auto& [cycles, names] : by_cycles)
        text += fmt::format("\n# These registers hold still for {0} cycles.\n"
                            "set_multicycle_path {0} -setup -from [get_cells {{{2}}}]\n"
                            "set_multicycle_path {1} -hold -from [get_cells {{{2}}}]\n",
                            cycles, cycles - 1, join(names, " "));
    return loops.empty()
               ? text
               : text + "\n# The loop that holds each of them still has one cycle.\n" + loops;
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
                            environment.output_load().capacitance_ff[edge] / ff, outputs);
    }
    return sdc + multi_cycle_paths(netlist, environment) + wire_loads(netlist, environment.wires);
}

} // namespace flmagen
