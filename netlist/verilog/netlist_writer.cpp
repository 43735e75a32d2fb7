#include "netlist/verilog/netlist_writer.hpp"

#include "base/text.hpp"
#include "netlist/verilog/names.hpp"
#include "netlist/verilog/netlist_names.hpp"

#include <fmt/format.h>

namespace flmagen {

std::string write_verilog(const Netlist& netlist, const Preamble& preamble,
                          const std::function<std::string(std::size_t)>& cell_parameters) {
    const std::vector<std::string> nets = net_expressions(netlist);
    const std::vector<const NetPort*> ports = ports_of(netlist);
    std::vector<std::string> port_names;
    std::string declarations;
    std::string assignments;
    std::vector<bool> on_port(netlist.nets());
    for (std::size_t i = 0; i < ports.size(); ++i) {
        const NetPort& port = *ports[i];
        port_names.push_back(identifier(port.name));
        declarations += fmt::format(
            "  {} {}{};\n", i + netlist.outputs.size() < ports.size() ? "input" : "output",
            port.is_bus ? fmt::format("[{}:{}] ", port.left, port.right) : "", port_names.back());
        for (std::size_t bit = 0; bit < port.bits.size(); ++bit) {
            on_port[port.bits[bit]] = true;
            if (nets[port.bits[bit]] != bit_expression(port, bit))
                assignments += fmt::format("  assign {} = {};\n", bit_expression(port, bit),
                                           nets[port.bits[bit]]);
        }
    }
    std::string wires;
    auto declare = [&, declared = on_port](NetId net) mutable {
        if (net >= first_net && !declared[net]) wires += "  wire " + nets[net] + ";\n";
        declared[net] = true;
    };
    std::string cells;
    for (std::size_t index = 0; index < netlist.instances.size(); ++index) {
        const Instance& instance = netlist.instances[index];
        std::vector<std::string> pins;
        const auto connect = [&](const std::vector<liberty::Pin>& names,
                                 const std::vector<NetId>& connected) {
            for (std::size_t i = 0; i < names.size(); ++i)
                pins.push_back(
                    fmt::format(".{}({})", identifier(names[i].name), nets[connected[i]]));
        };
        connect(instance.cell->inputs, instance.inputs);
        connect(instance.cell->outputs, instance.outputs);
        for (const NetId net : instance.outputs) declare(net);
        if (const int pin = instance.cell->recorded_input; pin >= 0) declare(instance.inputs[pin]);
        cells += fmt::format("  {} {}{} ({});\n", identifier(instance.cell->name),
                             cell_parameters ? cell_parameters(index) : "",
                             identifier(instance.name), join(pins, ", "));
    }
    // Where one bit of an output drives another, Verilator takes the bus for a loop.
    return fmt::format(
        "{}module {} ({});\n"
        "  /* verilator lint_off UNUSED */ /* verilator lint_off UNOPTFLAT */\n{}"
        "  /* verilator lint_on UNUSED */ /* verilator lint_on UNOPTFLAT */\n{}\n{}{}endmodule\n",
        preamble.text(), identifier(netlist.name), join(port_names, ", "), declarations, wires,
        cells, assignments);
}

} // namespace flmagen
