#include "netlist/verilog/outline.hpp"

#include "base/text.hpp"
#include "netlist/mapped/netlist.hpp"
#include "netlist/verilog/cell_instances.hpp"
#include "netlist/verilog/names.hpp"

#include <algorithm>

namespace flmagen::verilog {
namespace {

std::string written(std::string_view name) { return identifier(outline_name(name)); }

/// OpenSTA cannot read a negative index, so a bus that has one is split into single wires, each
/// named after its bit.
bool stays_whole(const Wire& wire) { return std::min(wire.left, wire.right) >= 0; }

std::string bit_text(const Wire& wire, std::uint32_t bit) {
    const std::string name(wire.name);
    const std::string whole = NetPort{name, {}, wire.is_bus, wire.left, wire.right}.bit_name(bit);
    return stays_whole(wire) ? written(name) + whole.substr(name.size()) : written(whole);
}

/// The names that the wire is declared by.
std::vector<std::string> pieces_of(const Wire& wire) {
    if (stays_whole(wire)) return {written(wire.name)};
    std::vector<std::string> pieces(wire.width());
    for (std::uint32_t bit = 0; bit < wire.width(); ++bit) pieces[bit] = bit_text(wire, bit);
    return pieces;
}

class ModuleWriter {
public:
    ModuleWriter(const Module& module, const Design& design, const liberty::Library& library)
        : module_(module), design_(design), library_(library) {}

    [[nodiscard]] std::string write(std::string_view name) const {
        std::vector<std::string> ports;
        std::vector<bool> is_port(module_.wires.size());
        for (const std::size_t index : module_.ports) {
            std::ranges::copy(pieces_of(module_.wires[index]), std::back_inserter(ports));
            is_port[index] = true;
        }
        std::string text = fmt::format("module {} ({});\n", written(name), join(ports, ", "));
        for (std::size_t index = 0; const Wire& wire : module_.wires) {
            constexpr std::array kinds = {"wire", "input", "output", "inout"};
            text += fmt::format(
                "{} {}{};\n", kinds[is_port[index++] ? static_cast<int>(wire.direction) : 0],
                wire.is_bus && stays_whole(wire) ? fmt::format("[{}:{}] ", wire.left, wire.right)
                                                 : "",
                join(pieces_of(wire), ", "));
        }
        for (const Child& child : module_.children) text += instance(child);
        for (const Assignment& assignment : module_.assignments)
            for (std::size_t i = 0; i < assignment.to.size(); ++i)
                if (assignment.from[i] != floating && assignment.from[i] != assignment.to[i])
                    text += fmt::format("assign {} = {};\n", net(assignment.to[i]),
                                        net(assignment.from[i]));
        return text + "endmodule\n";
    }

private:
    [[nodiscard]] std::string net(std::uint32_t bit) const {
        if (bit < first_bit) return bit == 1 ? "1'b1" : "1'b0";
        const Wire& wire = *(std::ranges::upper_bound(module_.wires, bit, {}, &Wire::first) - 1);
        return bit_text(wire, bit - wire.first);
    }

    [[nodiscard]] std::string connection(const std::string& port, Bits bits,
                                         std::size_t width) const {
        bits.resize(width);
        std::vector<std::string> nets;
        for (auto bit = bits.rbegin(); bit != bits.rend(); ++bit) nets.push_back(net(*bit));
        return fmt::format(".{}({})", port, width == 1 ? nets[0] : "{" + join(nets, ", ") + "}");
    }

    void connect_module(const Child& child, const Module& inner,
                        std::vector<std::string>& pins) const {
        for (std::size_t place = 0; place < child.connections.size(); ++place) {
            const Connection& given = child.connections[place];
            if (given.bits.empty()) continue;
            const Wire& port =
                inner.wires[given.port.empty()
                                ? inner.ports[place]
                                : *std::ranges::find(inner.ports, given.port, [&](auto wire) {
                                      return inner.wires[wire].name;
                                  })];
            const std::vector<std::string> pieces = pieces_of(port);
            if (stays_whole(port)) pins.push_back(connection(pieces[0], given.bits, port.width()));
            for (std::size_t i = 0;
                 !stays_whole(port) && i < std::min(pieces.size(), given.bits.size()); ++i)
                pins.push_back(connection(pieces[i], {given.bits[i]}, 1));
        }
    }

    [[nodiscard]] std::string instance(const Child& child) const {
        std::vector<std::string> pins;
        if (const auto inner = design_.modules().find(child.type);
            inner != design_.modules().end()) {
            connect_module(child, inner->second, pins);
        } else {
            const liberty::Cell* cell = library_.find(child.type);
            if (cell == nullptr || cell->kind == liberty::Cell::Kind::unsupported) return "";
            for (const Connection& given : child.connections) {
                if (!is_signal_pin(given, cell) || given.bits == Bits{floating}) continue;
                const auto port = std::ranges::find(cell->ports, given.port, &liberty::Port::name);
                pins.push_back(connection(written(given.port), given.bits,
                                          port == cell->ports.end() ? 1 : port->pins.size()));
            }
        }
        return fmt::format("{} {} ({});\n", written(child.type), written(child.name),
                           join(pins, ", "));
    }

    const Module& module_;
    const Design& design_;
    const liberty::Library& library_;
};

} // namespace

std::string outline_name(std::string_view name) {
    std::string plain;
    for (const char c : name)
        if (c <= ' ' || c > '~' || std::string_view("%\\{}\"*?").find(c) != std::string_view::npos)
            plain += fmt::format("%{:02X}", static_cast<unsigned char>(c));
        else
            plain += c;
    return plain;
}

std::string write_outline(const Design& design, const liberty::Library& library) {
    std::string text;
    std::set<std::string_view> seen = {design.top()};
    for (std::vector<std::string_view> open = {design.top()}; !open.empty();) {
        const std::string_view name = open.back();
        open.pop_back();
        const Module& module = design.modules().at(name);
        text += ModuleWriter(module, design, library).write(name);
        for (const Child& child : module.children)
            if (design.modules().contains(child.type) && seen.insert(child.type).second)
                open.push_back(child.type);
    }
    return text;
}

} // namespace flmagen::verilog
