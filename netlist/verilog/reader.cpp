#include "netlist/verilog/reader.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "netlist/verilog/cell_instances.hpp"
#include "netlist/verilog/design.hpp"
#include "netlist/verilog/outline.hpp"

#include <algorithm>
#include <set>

namespace flmagen {
namespace {

using verilog::Bits;
using verilog::Direction;
using verilog::Module;
using verilog::supply_level;

bool is_simulable(const liberty::Cell& cell) {
    return cell.kind != liberty::Cell::Kind::unsupported &&
           std::ranges::all_of(cell.parts, is_simulable) &&
           (!cell.has_three_state() || (!cell.stores() && cell.outputs.size() == 1));
}

/// Numbers every bit of every module instance, and merges connected bits into nets by union-find.
class Flattener {
public:
    Flattener(const verilog::Modules& modules, Netlist& netlist)
        : modules_(modules), netlist_(netlist) {}

    void flatten(const Module& top) {
        const std::uint32_t base = expand(top, 0, 0, 0);
        try {
            connect(top, base);
        } catch (const InputError& error) {
            throw Unsimulable(error, std::move(netlist_));
        }
    }

private:
    static constexpr NetId undriven = ~NetId{0};
    /// How many bytes of a name, and how many connected bits, count as one bit towards the size
    /// limit. Names must count, or a deep hierarchy with long names would fill the memory.
    static constexpr std::size_t name_bytes_per_bit = 256;
    static constexpr std::size_t connections_per_bit = 4;

    void connect(const Module& top, std::uint32_t base) {
        if (obstacle_) obstacle_->first.refuse("{}", obstacle_->second);
        std::vector<std::pair<const verilog::Wire*, Bits>> ports;
        for (const std::size_t index : top.ports) {
            const verilog::Wire& wire = top.wires[index];
            Bits& bits = ports.emplace_back(&wire, wire.width()).second;
            for (std::uint32_t i = 0; i < bits.size(); ++i) bits[i] = base + wire.first + i;
        }
        nets_.assign(parents_.size(), undriven);
        for (const NetId constant : {0, 1}) nets_[root(constant)] = constant;
        tie_supplies(top, base);
        // A supply port becomes a constant, and is dropped from the ports.
        std::erase_if(ports, [&](const auto& port) {
            const std::uint32_t bit = root(port.second[0]);
            return port.first->direction != Direction::output && port.second.size() == 1 &&
                   bit >= verilog::first_bit && nets_[bit] < first_net;
        });
        for (const auto& [wire, bits] : ports)
            for (const std::uint32_t bit : bits)
                if (wire->direction == Direction::input) drive(bit, wire->line);
        drive_cell_outputs();
        for (const auto& [wire, bits] : ports) {
            const auto is_free = [&](std::uint32_t bit) { return nets_[root(bit)] == undriven; };
            if (wire->direction != Direction::inout || !std::ranges::all_of(bits, is_free))
                continue;
            for (const std::uint32_t bit : bits) drive(bit, wire->line);
            driven_outside_.insert(wire);
        }
        for (Instance& instance : netlist_.instances)
            for (std::size_t i = 0; i < instance.inputs.size(); ++i)
                instance.inputs[i] = read(instance.inputs[i], instance.line, [&] {
                    return fmt::format("the pin {} of {}", instance.cell->inputs[i].name,
                                       quote(instance.name));
                });
        for (const auto& [wire, bits] : ports) add_port(*wire, bits);
        add_recorded_nets();
        for (std::uint32_t bit = verilog::first_bit; bit < parents_.size(); ++bit)
            if (const NetId net = nets_[root(bit)]; net != undriven && root(bit) != bit)
                netlist_.aliases.emplace_back(name_of(bit), net);
        for (const auto& [bit, level] : initial_)
            if (const NetId net = nets_[root(bit)]; net != undriven && net >= first_net)
                netlist_.initial.emplace_back(net, level);
        warn_of_idle_outputs();
    }

    /// Only three-state cells may share a net.
    void drive_cell_outputs() {
        std::set<NetId> buses;
        for (Instance& instance : netlist_.instances)
            for (NetId& net : instance.outputs) {
                const bool floats = instance.cell->has_three_state();
                net = floats && buses.contains(nets_[root(net)]) ? nets_[root(net)]
                                                                 : drive(net, instance.line);
                if (floats) buses.insert(net);
            }
    }

    void warn_of_idle_outputs() {
        if (idle_outputs_.empty()) return;
        const std::string first = quote(idle_outputs_[0]);
        const std::string subject =
            idle_outputs_.size() == 1
                ? "the output " + first + " is"
                : fmt::format("{} output bits, such as {}, are", idle_outputs_.size(), first);
        netlist_.warnings.push_back(subject + " undriven, x or z, and taken as 0");
    }

    void add_recorded_nets() {
        const std::vector<bool> used = used_nets(netlist_);
        for (Instance& instance : netlist_.instances)
            if (const int pin = instance.cell->recorded_input;
                pin >= 0 && used[instance.outputs[0]])
                instance.inputs[pin] =
                    netlist_.add_net(instance.name + "/" + instance.cell->inputs[pin].name);
    }

    /// A net that no cell drives is a constant if it is on a supply pin, or has a supply's name.
    void tie_supplies(const Module& top, std::uint32_t base) {
        std::vector<bool> driven(parents_.size());
        for (const Instance& instance : netlist_.instances)
            for (const NetId bit : instance.outputs) driven[root(bit)] = true;
        const auto tie = [&](std::uint32_t bit, NetId level) {
            if (bit != verilog::floating && !driven[root(bit)] && nets_[root(bit)] == undriven)
                nets_[root(bit)] = level;
        };
        for (const auto& [bit, level] : supplies_) tie(bit, level);
        for (const verilog::Wire& wire : top.wires)
            if (const auto level = supply_level(wire.name); level && wire.width() == 1)
                tie(base + wire.first, *level);
    }

    /// A run of bit numbers that belongs to one module instance, or to a cell's unconnected output.
    struct Region {
        std::uint32_t first;
        std::string path;
        const Module* module;
    };

    [[nodiscard]] Location at(std::size_t line) const { return netlist_.locate(line); }

    std::uint32_t root(std::uint32_t bit) {
        while (parents_[bit] != bit) bit = parents_[bit] = parents_[parents_[bit]];
        return bit;
    }

    /// The lower number stays the root, so that a net takes its name from the highest module.
    void join_bits(std::uint32_t a, std::uint32_t b, std::size_t line) {
        if (a == verilog::floating || b == verilog::floating) return;
        const std::uint32_t first = root(a);
        const std::uint32_t second = root(b);
        if (first + second == 1) // one is the constant 0, and the other 1
            at(line).refuse("the net {} has two drivers, 0 and 1", quote(name_of(std::max(a, b))));
        parents_[std::max(first, second)] = std::min(first, second);
    }

    void charge(std::size_t bits, std::size_t line) {
        if ((size_ += bits) > verilog::max_bits)
            at(line).refuse("the flat netlist is larger than the limit of {} bits and cells",
                            verilog::max_bits);
    }

    /// A cell or a module instance counts as one bit towards the size limit, or more if its name is
    /// long.
    void charge_for(const std::string& name, std::size_t line) {
        charge(1 + name.size() / name_bytes_per_bit, line);
    }

    /// Numbers `count` new bits, and returns the first.
    std::uint32_t allocate(std::size_t count, std::string path, const Module* module,
                           std::size_t line) {
        charge((count + 1) * (1 + path.size() / name_bytes_per_bit), line);
        const auto first = static_cast<std::uint32_t>(parents_.size());
        if (count > 0) regions_.push_back({first, std::move(path), module});
        for (std::size_t i = 0; i < count; ++i)
            parents_.push_back(static_cast<std::uint32_t>(first + i));
        return first;
    }

    [[nodiscard]] std::string name_of(std::uint32_t bit) const {
        if (bit < verilog::first_bit) return bit == 0 ? "1'b0" : bit == 1 ? "1'b1" : "1'bx";
        const Region& region = *(std::ranges::upper_bound(regions_, bit, {}, &Region::first) - 1);
        if (region.module == nullptr) return region.path;
        const std::uint32_t local = bit - region.first + verilog::first_bit;
        const verilog::Wire& wire =
            *(std::ranges::upper_bound(region.module->wires, local, {}, &verilog::Wire::first) - 1);
        return region.path + port_of(wire).bit_name(local - wire.first);
    }

    static NetPort port_of(const verilog::Wire& wire) {
        return {std::string(wire.name), {}, wire.is_bus, wire.left, wire.right};
    }

    /// Flattens one instance of a module. Returns the offset from its local bit numbers to the
    /// global ones.
    std::uint32_t expand(const Module& module, std::uint32_t scope, std::uint32_t block,
                         int depth) {
        const std::string path = netlist_.scopes[scope].path;
        if (depth > verilog::max_nesting)
            at(module.line)
                .refuse("modules nest deeper than the limit of {}", verilog::max_nesting);
        for (const verilog::Wire& wire : module.wires)
            if (wire.is_bus)
                netlist_.declared_buses.emplace_back(port_of(wire)).name.insert(0, path);
        const std::uint32_t base =
            allocate(module.bits - verilog::first_bit, path, &module, module.line) -
            verilog::first_bit;
        const auto global = [&](Bits bits, std::size_t line) {
            charge(1 + bits.size() / connections_per_bit, line);
            for (std::uint32_t& bit : bits) bit += bit < verilog::first_bit ? 0 : base;
            return bits;
        };
        charge(module.initial.size(), module.line);
        for (const auto& [bit, level] : module.initial) initial_.emplace_back(base + bit, level);
        for (const verilog::Assignment& assignment : module.assignments) {
            const Bits to = global(assignment.to, assignment.line);
            const Bits from = global(assignment.from, assignment.line);
            for (std::size_t i = 0; i < to.size(); ++i) join_bits(to[i], from[i], assignment.line);
        }
        for (verilog::Child child : module.children) {
            for (verilog::Connection& connection : child.connections)
                connection.bits = global(connection.bits, child.line);
            const std::string name = path + std::string(child.name);
            charge_for(name, child.line);
            if (const auto inner = modules_.find(child.type); inner != modules_.end()) {
                if (depth == 0) // the first block is the top's own logic
                    netlist_.blocks.push_back(name == netlist_.blocks[0] ? name + "/" : name);
                const auto inner_block =
                    depth == 0 ? static_cast<std::uint32_t>(netlist_.blocks.size() - 1) : block;
                const auto inner_scope = static_cast<std::uint32_t>(netlist_.scopes.size());
                netlist_.scopes.push_back({name + "/", std::string(child.type), scope});
                connect_module(child, inner->second,
                               expand(inner->second, inner_scope, inner_block, depth + 1));
            } else {
                add_cell(child, name, block, scope);
            }
        }
        return base;
    }

    void connect_module(const verilog::Child& child, const Module& inner, std::uint32_t base) {
        for (std::size_t place = 0; place < child.connections.size(); ++place) {
            const auto& [port, bits] = child.connections[place];
            const std::string_view wanted = port;
            const std::size_t found =
                port.empty() ? place : std::ranges::find_if(inner.ports, [&](std::size_t wire) {
                                           return inner.wires[wire].name == wanted;
                                       }) - inner.ports.begin();
            if (found >= inner.ports.size())
                at(child.line)
                    .refuse("the module {} has no port {}", quote(child.type),
                            port.empty() ? std::to_string(place + 1) : quote(port));
            const verilog::Wire& wire = inner.wires[inner.ports[found]];
            const bool constant = std::ranges::all_of(
                bits, [](std::uint32_t bit) { return bit < verilog::first_bit; });
            if (!constant && bits.size() != wire.width())
                at(child.line)
                    .refuse("the port {} of {} has {} bits but is given {}", quote(wire.name),
                            quote(child.name), wire.width(), bits.size());
            for (std::uint32_t i = 0; !bits.empty() && i < wire.width(); ++i)
                join_bits(base + wire.first + i, i < bits.size() ? bits[i] : 0, child.line);
        }
    }

    void add_cell(const verilog::Child& child, const std::string& name, std::uint32_t block,
                  std::uint32_t scope) {
        const liberty::Cell* cell = netlist_.library->find(child.type);
        bool has_signals = false;
        for (const verilog::Connection& connection : child.connections) {
            if (verilog::is_signal_pin(connection, cell))
                has_signals = true;
            else if (!connection.bits.empty())
                supplies_.emplace(connection.bits[0],
                                  verilog::supply_pin_level(connection.port, cell));
        }
        Instance instance{
            .name = name, .cell = cell, .block = block, .line = child.line, .scope = scope};
        if (cell == nullptr || !is_simulable(*cell)) {
            if (has_signals) add_obstacle(child, std::move(instance));
            return;
        }
        const auto new_bit = [&](const std::string& pin) {
            return allocate(1, pin, nullptr, child.line);
        };
        for (Instance& part : verilog::connect_cell(child, instance, at(child.line), new_bit)) {
            if (part.part > 0) charge_for(part.name, child.line);
            part.origin = static_cast<std::uint32_t>(netlist_.instances.size());
            netlist_.instances.push_back(std::move(part));
        }
    }

    /// Refuses a cell that the library lacks. One that cannot be simulated is still counted, and
    /// the netlist is refused once all its cells have been.
    void add_obstacle(const verilog::Child& child, Instance instance) {
        if (instance.cell == nullptr)
            at(child.line)
                .refuse("the cell {} is neither in the library nor a module of the netlist; "
                        "name its library with --pdk or --liberty",
                        quote(child.type));
        const std::string& cause = instance.cell->unsupported_because;
        if (!obstacle_)
            obstacle_.emplace(
                at(child.line),
                fmt::format("the cell {} cannot be simulated: {}", quote(child.type),
                            cause.empty()
                                ? "it has a three-state pin, and also state or a second output"
                                : cause));
        netlist_.instances.push_back(std::move(instance));
    }

    NetId drive(std::uint32_t bit, std::size_t line) {
        NetId& net = nets_[root(bit)];
        if (net != undriven) at(line).refuse("the net {} has two drivers", quote(name_of(bit)));
        return net = netlist_.add_net(name_of(root(bit)));
    }

    NetId read(std::uint32_t bit, std::size_t line, const std::function<std::string()>& reader) {
        const NetId net = nets_[root(bit)];
        if (net == undriven && bit == verilog::floating)
            at(line).refuse("{} has no driver", reader());
        if (net == undriven)
            at(line).refuse("the net {} has no driver, and {} reads it", quote(name_of(bit)),
                            reader());
        return net;
    }

    void add_port(const verilog::Wire& wire, const Bits& bits) {
        NetPort port = port_of(wire);
        for (const std::uint32_t bit : bits) {
            const NetId net = nets_[root(bit)];
            if (net == undriven) idle_outputs_.push_back(port.bit_name(port.bits.size()));
            port.bits.push_back(net == undriven ? 0 : net);
        }
        // An inout is an input unless a cell drives it. One that no signal pin reads is a supply.
        const bool input = wire.direction == Direction::input || driven_outside_.contains(&wire);
        if (input && wire.direction == Direction::inout &&
            std::ranges::none_of(port.bits, [&](NetId net) { return is_read(net); }))
            return;
        (input ? netlist_.inputs : netlist_.outputs).push_back(std::move(port));
    }

    [[nodiscard]] bool is_read(NetId net) const {
        return std::ranges::any_of(netlist_.instances, [&](const Instance& instance) {
            return std::ranges::count(instance.inputs, net) > 0;
        });
    }

    const verilog::Modules& modules_;
    Netlist& netlist_;
    std::vector<std::uint32_t> parents_{0, 1, 2};
    std::vector<Region> regions_;
    std::vector<NetId> nets_; ///< The net of each union-find root.
    std::set<const verilog::Wire*> driven_outside_;
    std::map<std::uint32_t, NetId> supplies_; ///< The bits on supply pins, and their levels.
    std::vector<std::pair<std::uint32_t, bool>> initial_; ///< Bits, and their initial levels.
    std::vector<std::string> idle_outputs_;
    /// The error for the first cell that cannot be simulated.
    std::optional<std::pair<Location, std::string>> obstacle_;
    std::size_t size_ = 0;
};

} // namespace

Netlist read_netlist(const NetlistFiles& files, const std::string& top,
                     std::shared_ptr<const liberty::Library> library) {
    const verilog::Design design(verilog::preprocess(files.streams, files.preprocessing), top,
                                 *library);
    const Module& outer = design.modules().at(design.top());
    Netlist netlist;
    netlist.origins = files.origins.empty() ? design.origins() : files.origins;
    netlist.file = netlist.locate(outer.line).file;
    netlist.name = netlist.scopes[0].module = design.top();
    netlist.library = std::move(library);
    Flattener(design.modules(), netlist).flatten(outer);
    if (files.keeps_outline)
        netlist.outline =
            std::make_shared<const std::string>(verilog::write_outline(design, *netlist.library));
    return netlist;
}

Netlist read_netlist(const TextStream& stream, const std::string& top,
                     std::shared_ptr<const liberty::Library> library) {
    return read_netlist(NetlistFiles{{stream}}, top, std::move(library));
}

} // namespace flmagen
