#include "netlist/verilog/netlist_names.hpp"

#include "base/text.hpp"
#include "netlist/verilog/names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <set>

namespace flmagen {
namespace {

/// The prefix of every name that `plain_copy` invents.
constexpr std::string_view reserved = "flat_";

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
        if (const int pin = instance.cell->recorded_input;
            pin >= 0 && instance.inputs[pin] >= first_net)
            netlist.net_names[instance.inputs[pin]] = unique(instance.name + "_recorded");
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

std::string with_own_names(const std::string& text, const Netlist& netlist) {
    const std::vector<const NetPort*> ports = ports_of(netlist);
    std::string own;
    std::string_view rest = text;
    while (rest.find(reserved) != std::string_view::npos) {
        own += take_until(rest, reserved);
        const std::string_view word =
            rest.substr(0, std::ranges::find_if_not(rest, is_word_character) - rest.begin());
        const std::string_view kind = word.substr(0, word.find_first_of("0123456789"));
        const auto number =
            static_cast<std::size_t>(to_integer(word.substr(kind.size())).value_or(-1));
        own += kind == "g" && number < netlist.instances.size() ? netlist.instances[number].name
               : kind == "n" && number < netlist.nets()         ? netlist.net_names[number]
               : kind == "port" && number < ports.size()        ? ports[number]->name
                                                         : std::string(reserved).append(word);
        rest.remove_prefix(word.size());
    }
    return own.append(rest);
}

std::vector<std::string> net_expressions(const Netlist& netlist) {
    std::vector<std::string> names = port_names_of_nets(netlist, bit_expression);
    for (NetId net = first_net; net < netlist.nets(); ++net)
        if (names[net].empty()) names[net] = identifier(netlist.net_names[net]);
    return names;
}

} // namespace flmagen
