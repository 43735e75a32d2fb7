#include "netlist/verilog/netlist_writer.hpp"

#include "base/text.hpp"
#include "netlist/mapped/parts.hpp"
#include "netlist/verilog/names.hpp"
#include "netlist/verilog/netlist_names.hpp"

#include <fmt/format.h>

#include <set>

namespace flmagen {
namespace {

class NetlistWriter {
public:
    NetlistWriter(const Netlist& netlist, const StartLevels& start)
        : netlist_(netlist), nets_(net_expressions(netlist)), declared_(netlist.nets()) {
        for (const auto& [net, level] : start)
            if (level) starts_high_.insert(net);
        const std::vector<const NetPort*> ports = ports_of(netlist);
        for (std::size_t i = 0; i < ports.size(); ++i)
            add_port(*ports[i], i + netlist.outputs.size() < ports.size() ? "input" : "output");
    }

    void add_part(const Instance& instance, const std::string& parameters) {
        std::vector<std::string> pins;
        const auto connect = [&](const std::vector<liberty::Pin>& names,
                                 const std::vector<NetId>& connected) {
            for (std::size_t i = 0; i < names.size(); ++i)
                pins.push_back(
                    fmt::format(".{}({})", identifier(names[i].name), nets_[connected[i]]));
        };
        connect(instance.cell->inputs, instance.inputs);
        connect(instance.cell->outputs, instance.outputs);
        for (const NetId net : instance.outputs) declare(net);
        if (const int pin = instance.cell->recorded_input; pin >= 0) declare(instance.inputs[pin]);
        add_instance(instance.cell->name, parameters, instance.name, pins);
    }

    void add_composite(std::uint32_t first) {
        const liberty::Cell& cell = whole_cell(netlist_, netlist_.instances[first]);
        std::vector<std::string> pins;
        for (const liberty::Port& port : cell.ports) {
            std::vector<std::string> bits;
            for (auto name = port.written.rbegin(); name != port.written.rend(); ++name) {
                const CellPin pin = pins_named(netlist_, first, *name).at(0);
                if (!pin.is_input(netlist_)) declare(pin.net(netlist_));
                bits.push_back(nets_[pin.net(netlist_)]);
            }
            pins.push_back(fmt::format(".{}({})", identifier(port.name),
                                       bits.size() == 1 ? bits[0] : "{" + join(bits, ", ") + "}"));
        }
        add_instance(cell.name, "", netlist_.instances[first].name, pins);
    }

    [[nodiscard]] std::string text(const Preamble& preamble) const {
        // Where one bit of an output drives another, Verilator takes the bus for a loop.
        return fmt::format(
            "{}module {} ({});\n"
            "  /* verilator lint_off UNUSED */ /* verilator lint_off UNOPTFLAT */\n{}"
            "  /* verilator lint_on UNUSED */ /* verilator lint_on UNOPTFLAT "
            "*/\n{}\n{}{}endmodule\n",
            preamble.text(), identifier(netlist_.name), join(port_names_, ", "), declarations_,
            wires_, cells_, assignments_);
    }

private:
    [[nodiscard]] std::string init_attribute(const std::vector<NetId>& bits) const {
        std::string levels;
        for (auto net = bits.rbegin(); net != bits.rend(); ++net)
            levels += starts_high_.contains(*net) ? '1' : 'x';
        return levels.find('1') == std::string::npos
                   ? ""
                   : fmt::format("(* init = {}'b{} *) ", levels.size(), levels);
    }

    void add_port(const NetPort& port, const char* direction) {
        port_names_.push_back(identifier(port.name));
        declarations_ += fmt::format(
            "  {}{} {}{};\n", init_attribute(port.bits), direction,
            port.is_bus ? fmt::format("[{}:{}] ", port.left, port.right) : "", port_names_.back());
        for (std::size_t bit = 0; bit < port.bits.size(); ++bit) {
            declared_[port.bits[bit]] = true;
            if (nets_[port.bits[bit]] != bit_expression(port, bit))
                assignments_ += fmt::format("  assign {} = {};\n", bit_expression(port, bit),
                                            nets_[port.bits[bit]]);
        }
    }

    void declare(NetId net) {
        if (net >= first_net && !declared_[net])
            wires_ += "  " + init_attribute({net}) + "wire " + nets_[net] + ";\n";
        declared_[net] = true;
    }

    void add_instance(const std::string& cell, const std::string& parameters,
                      const std::string& name, const std::vector<std::string>& pins) {
        cells_ += fmt::format("  {} {}{} ({});\n", identifier(cell), parameters, identifier(name),
                              join(pins, ", "));
    }

    const Netlist& netlist_;
    std::vector<std::string> nets_;
    std::vector<bool> declared_;
    std::set<NetId> starts_high_;
    std::vector<std::string> port_names_;
    std::string declarations_;
    std::string wires_;
    std::string cells_;
    std::string assignments_;
};

} // namespace

std::string write_verilog(const Netlist& netlist, const Preamble& preamble,
                          const std::function<std::string(std::size_t)>& cell_parameters) {
    NetlistWriter writer(netlist, {});
    for (std::size_t index = 0; index < netlist.instances.size(); ++index)
        writer.add_part(netlist.instances[index], cell_parameters ? cell_parameters(index) : "");
    return writer.text(preamble);
}

std::string write_whole_verilog(const Netlist& netlist, const Preamble& preamble,
                                const StartLevels& start) {
    NetlistWriter writer(netlist, start);
    for (std::uint32_t index = 0; index < netlist.instances.size(); ++index)
        if (const Instance& instance = netlist.instances[index]; instance.cell->whole.empty())
            writer.add_part(instance, "");
        else if (instance.part == 0)
            writer.add_composite(index);
    return writer.text(preamble);
}

} // namespace flmagen
