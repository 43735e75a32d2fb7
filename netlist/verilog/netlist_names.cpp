#include "netlist/verilog/netlist_names.hpp"

#include "netlist/verilog/names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <set>

namespace flmagen {
namespace {

std::vector<std::string>
port_names_of_nets(const Netlist& netlist,
                   const std::function<std::string(const NetPort&, std::size_t)>& name) {
    std::vector<std::string> names(netlist.nets());
    names[0] = "1'b0";
    names[1] = "1'b1";
    for (const NetPort* port : ports_of(netlist))
        for (std::size_t bit = 0; bit < port->bits.size(); ++bit)
            if (names[port->bits[bit]].empty()) names[port->bits[bit]] = name(*port, bit);
    return names;
}

} // namespace

std::string bit_expression(const NetPort& port, std::size_t bit) {
    return identifier(port.name) + port.bit_name(bit).substr(port.name.size());
}

std::vector<const NetPort*> ports_of(const Netlist& netlist) {
    std::vector<const NetPort*> ports;
    if (netlist.clock) ports.push_back(&*netlist.clock);
    for (const auto* list : {&netlist.inputs, &netlist.outputs})
        for (const NetPort& port : *list) ports.push_back(&port);
    return ports;
}

void name_by_block(Netlist& netlist) {
    const std::vector<bool> read = used_nets(netlist);
    netlist.aliases.clear();
    netlist.net_names = port_names_of_nets(netlist, &NetPort::bit_name);
    std::set<std::string> port_names;
    for (const NetPort* port : ports_of(netlist)) port_names.insert(port->name);
    std::set<std::string> cell_names;
    for (const Instance& instance : netlist.instances) cell_names.insert(instance.name);
    const auto unique = [&](std::string name) {
        while (port_names.contains(name)) name += '_';
        return name;
    };
    for (std::size_t index = 0; index < netlist.instances.size(); ++index) {
        Instance& instance = netlist.instances[index];
        if (instance.name.empty()) {
            // A cell that was named before others were removed may have this number.
            instance.name =
                fmt::format("{}_g{}", plain_name(netlist.blocks[instance.block]), index);
            while (cell_names.contains(instance.name)) instance.name += 'a';
        }
        instance.name = unique(instance.name);
        for (std::size_t o = 0; o < instance.outputs.size(); ++o)
            if (std::string& name = netlist.net_names[instance.outputs[o]]; name.empty())
                name = unique(instance.name + "_" + instance.cell->outputs[o].name +
                              (read[instance.outputs[o]] ? "" : "_unused"));
    }
}

std::string plain_module_name(const std::string& name) {
    constexpr std::size_t longest_file_stem = 100;
    return is_plain_identifier(name) && name.size() <= longest_file_stem ? name : "top";
}

PlainCopy plain_copy(const Netlist& netlist) {
    constexpr std::string_view reserved = "flat_";
    PlainCopy copy{netlist};
    Netlist& plain = copy.netlist;
    const auto renames = [&](std::string& name, const char* kind, std::size_t number) {
        if (is_plain_identifier(name) && !name.starts_with(reserved)) return false;
        name = fmt::format("{}{}{}", reserved, kind, number);
        return true;
    };
    plain.name = plain_module_name(plain.name);
    copy.renamed = plain.name != netlist.name;
    std::size_t ports = 0;
    const auto rename_port = [&](NetPort& port) {
        const bool negative = std::min(port.left, port.right) < 0;
        if (negative) std::tie(port.left, port.right) = std::pair(std::ssize(port.bits) - 1, 0);
        if (renames(port.name, "port", ports++) || negative) copy.renamed = true;
    };
    if (plain.clock) rename_port(*plain.clock);
    std::ranges::for_each(plain.inputs, rename_port);
    std::ranges::for_each(plain.outputs, rename_port);
    for (std::size_t index = 0; index < plain.instances.size(); ++index) {
        plain.instances[index].scope = 0;
        if (renames(plain.instances[index].name, "g", index)) copy.renamed = true;
    }
    const std::vector<std::string> on_ports = port_names_of_nets(plain, &NetPort::bit_name);
    for (NetId net = first_net; net < plain.nets(); ++net) {
        if (!on_ports[net].empty())
            plain.net_names[net] = on_ports[net];
        else if (!plain.net_names[net].empty())
            renames(plain.net_names[net], "n", net);
    }
    plain.aliases.clear();
    plain.scopes.resize(1);
    return copy;
}

std::vector<std::string> net_expressions(const Netlist& netlist) {
    std::vector<std::string> names = port_names_of_nets(netlist, bit_expression);
    for (NetId net = first_net; net < netlist.nets(); ++net)
        if (names[net].empty()) names[net] = identifier(netlist.net_names[net]);
    return names;
}

} // namespace flmagen
