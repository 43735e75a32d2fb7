#include "flows/tools/yosys_blif.hpp"

#include "base/text.hpp"

#include <algorithm>
#include <span>
#include <unordered_map>
#include <utility>

namespace flmagen {
namespace {

using BlifWords = std::span<const std::string_view>;

[[noreturn]] void refuse_blif(const std::string& cause) {
    throw RunError("yosys wrote a netlist that cannot be used: {}", cause);
}

/// Until `finish`, the netlist's pins and ports hold the numbers of wires, and not of nets.
class BlifReader {
public:
    explicit BlifReader(std::shared_ptr<const liberty::Library> library) {
        netlist_.library = std::move(library);
        wire("$false");
        wire("$true");
    }

    void read_line(BlifWords words) {
        const std::string_view keyword = words[0];
        const BlifWords rest = words.subspan(1);
        if (keyword == ".conn" && rest.size() == 2) {
            const NetId from = root(wire(rest[0]));
            const NetId to = root(wire(rest[1]));
            joined_[std::max(from, to)] = std::min(from, to); // a constant stays the root
        } else if (keyword == ".subckt" && !rest.empty()) {
            add_cell(rest[0], rest.subspan(1));
        } else if (keyword == ".cname" && rest.size() == 1 && !netlist_.instances.empty()) {
            if (!rest[0].starts_with('$')) netlist_.instances.back().name = rest[0];
        } else if (keyword == ".inputs" || keyword == ".outputs") {
            for (const std::string_view bit : rest)
                add_port_bit(keyword == ".inputs" ? netlist_.inputs : netlist_.outputs, bit);
        } else if (keyword == ".model" && rest.size() == 1 && netlist_.name.empty()) {
            netlist_.name = rest[0];
        } else if (keyword == ".end") {
            ended_ = true;
        } else if (!keyword.starts_with('#')) {
            refuse_blif("it has a line that starts with " + quote(keyword));
        }
    }

    Netlist finish() {
        if (!ended_) refuse_blif("it is cut short");
        remove_unused_cells();
        std::vector<NetId> nets(joined_.size(), open);
        nets[0] = 0;
        nets[1] = 1;
        const auto drive = [&](std::vector<NetId>& wires) {
            for (NetId& wire : wires) {
                NetId& net = nets[root(wire)];
                if (net != open) refuse_blif(quote(names_[wire]) + " has two drivers");
                wire = net = netlist_.add_net({});
            }
        };
        const auto connect = [&](std::vector<NetId>& wires) {
            for (NetId& wire : wires) {
                const NetId net = nets[root(wire)];
                if (net == open) refuse_blif("nothing drives " + quote(names_[wire]));
                wire = net;
            }
        };
        for (NetPort& port : netlist_.inputs) drive(port.bits);
        for (Instance& instance : netlist_.instances) drive(instance.outputs);
        for (Instance& instance : netlist_.instances) connect(instance.inputs);
        for (NetPort& port : netlist_.outputs) connect(port.bits);
        return std::move(netlist_);
    }

private:
    static constexpr NetId open = ~NetId{0};

    NetId add_wire(std::string_view name) {
        names_.push_back(name);
        return joined_.emplace_back(static_cast<NetId>(joined_.size()));
    }

    NetId wire(std::string_view name) {
        const auto [entry, fresh] = wires_.try_emplace(name);
        if (fresh) entry->second = add_wire(name);
        return entry->second;
    }

    NetId root(NetId wire) {
        while (joined_[wire] != wire) wire = joined_[wire] = joined_[joined_[wire]];
        return wire;
    }

    void add_port_bit(std::vector<NetPort>& ports, std::string_view bit) {
        const std::string_view name = bit.substr(0, bit.find('['));
        if (ports.empty() || ports.back().name != name)
            ports.push_back({.name = std::string(name), .is_bus = name != bit});
        NetPort& port = ports.back();
        port.left = static_cast<int>(port.bits.size());
        if (port.bit_name(port.bits.size()) != bit)
            refuse_blif(quote(bit) + " is out of its port's order");
        port.bits.push_back(wire(bit));
    }

    void add_cell(std::string_view type, BlifWords connections) {
        const liberty::Cell* cell = netlist_.library->find(std::string(type));
        if (cell == nullptr) refuse_blif(quote(type) + " is no cell of the library");
        const auto wires_on = [&](const std::vector<liberty::Pin>& pins) {
            std::vector<NetId> wires;
            wires.reserve(pins.size());
            for (const liberty::Pin& pin : pins) {
                const auto found = std::ranges::find_if(connections, [&](std::string_view text) {
                    return take_until(text, "=") == pin.name;
                });
                wires.push_back(found == connections.end()
                                    ? add_wire(pin.name)
                                    : wire(found->substr(found->find('=') + 1)));
            }
            return wires;
        };
        netlist_.instances.push_back({"", cell, wires_on(cell->inputs), wires_on(cell->outputs)});
    }

    /// ABC may find that nothing depends on an adder or a register.
    void remove_unused_cells() {
        std::vector<Instance>& instances = netlist_.instances;
        std::unordered_multimap<NetId, std::size_t> drivers;
        for (std::size_t index = 0; index < instances.size(); ++index)
            for (const NetId wire : instances[index].outputs) drivers.emplace(root(wire), index);
        std::vector<bool> used(instances.size());
        for (std::vector<NetId> wanted = all_bits(netlist_.outputs); !wanted.empty();) {
            const auto [first, last] = drivers.equal_range(root(wanted.back()));
            wanted.pop_back();
            for (auto driver = first; driver != last; ++driver) {
                if (used[driver->second]) continue;
                used[driver->second] = true;
                const std::vector<NetId>& inputs = instances[driver->second].inputs;
                wanted.insert(wanted.end(), inputs.begin(), inputs.end());
            }
        }
        std::erase_if(instances, [&](const Instance& instance) {
            return !used[&instance - instances.data()];
        });
    }

    Netlist netlist_;
    std::unordered_map<std::string_view, NetId> wires_;
    std::vector<std::string_view> names_;
    std::vector<NetId> joined_; ///< Union-find parent of each wire; each set is one net.
    bool ended_ = false;
};

} // namespace

Netlist read_yosys_blif(std::string_view text, std::shared_ptr<const liberty::Library> library) {
    BlifReader reader(std::move(library));
    for (std::vector<std::string_view> words; !text.empty(); words.clear()) {
        for (std::string_view line = trim(take_until(text, "\n")); !line.empty();)
            words.push_back(take_until(line, " "));
        if (!words.empty()) reader.read_line(words);
    }
    return reader.finish();
}

} // namespace flmagen
