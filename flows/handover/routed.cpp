#include "flows/handover/routed.hpp"

#include "base/files.hpp"
#include "base/text.hpp"
#include "netlist/verilog/reader.hpp"
#include "netlist/wires/spef.hpp"

namespace flmagen {
namespace {

void order_ports(std::vector<NetPort>& ports, const std::vector<NetPort>& wanted) {
    std::vector<NetPort> ordered;
    for (const NetPort& port : wanted) {
        const auto found = std::ranges::find(ports, port.name, &NetPort::name);
        if (found == ports.end() || found->bits.size() != port.bits.size())
            throw RunError("the routed netlist lacks the port {} of {} bits", quote(port.name),
                           port.bits.size());
        ordered.push_back(*found);
    }
    ports = std::move(ordered);
}

} // namespace

Routed read_routed(const std::filesystem::path& stem, const Mapped& handed,
                   std::shared_ptr<const liberty::Library> library) {
    const Netlist& before = handed.netlist;
    Routed routed{{read_netlist(open_text(stem.string() + ".v"), before.name, std::move(library)),
                   {.period_ps = handed.constraints.period_ps}},
                  read_def(read_bytes(stem.string() + ".def"))};
    Netlist& netlist = routed.mapped.netlist;
    Constraints& constraints = routed.mapped.constraints;
    if (before.clock) netlist.take_clock(before.clock->name);
    order_ports(netlist.inputs, before.inputs);
    order_ports(netlist.outputs, before.outputs);

    std::map<std::string_view, const Instance*> known;
    for (const Instance& instance : before.instances) known[instance.name] = &instance;
    netlist.blocks = before.blocks;
    netlist.blocks.emplace_back("(added by the flow)");
    for (Instance& instance : netlist.instances) {
        const auto found = known.find(instance.name);
        instance.block = found == known.end() ? static_cast<std::uint32_t>(before.blocks.size())
                                              : found->second->block;
        if (found == known.end()) continue;
        if (const double cycles = handed.constraints.cycles_from(*found->second); cycles > 1)
            for (const NetId net : instance.outputs)
                constraints.multi_cycle[net] = static_cast<int>(cycles);
    }
    constraints.wires = {.source = Wires::Source::spef,
                         .net_ff = read_spef(open_text(stem.string() + ".spef"), netlist).net_ff};
    return routed;
}

} // namespace flmagen
