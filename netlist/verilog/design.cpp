#include "netlist/verilog/design.hpp"

#include "base/text.hpp"
#include "netlist/verilog/cell_instances.hpp"
#include "netlist/verilog/hierarchy.hpp"

#include <algorithm>

namespace flmagen::verilog {
namespace {

/// Lists each instantiated module or cell only once, since a module may have a million instances.
std::vector<Use> uses_of(const Module& module, const LineOrigins& origins) {
    std::vector<Use> uses;
    std::set<std::string_view> seen;
    for (const Child& child : module.children)
        if (seen.insert(child.type).second)
            uses.push_back({std::string(child.type), origin_of(origins, child.line, "")});
    return uses;
}

} // namespace

Design::Design(std::deque<Source> sources, const std::string& top, const liberty::Library& library)
    : sources_(std::move(sources)) {
    std::size_t lines = 0;
    for (const Source& source : sources_) {
        origins_[lines + 1] = {source.name, 1};
        parse(
            source.text, source.name, lines,
            [&](std::string_view name) { return name != top && library.find(name) != nullptr; },
            parsed_);
        lines += std::ranges::count(source.text, '\n') + 1;
    }
    top_ = choose_top(top);
    if (const auto model = parsed_.models.find(top_);
        model != parsed_.models.end() && model->second.fault)
        std::rethrow_exception(model->second.fault);
    resolve(library);
}

std::string Design::choose_top(const std::string& wanted) const {
    if (parsed_.modules.contains(wanted) || parsed_.models.contains(wanted)) return wanted;
    Hierarchy hierarchy;
    for (const auto& [name, module] : parsed_.modules)
        hierarchy[std::string(name)] = uses_of(module, origins_);
    if (outermost(hierarchy).empty()) refuse_recursion(hierarchy);
    for (const auto& [name, model] : parsed_.models) {
        std::vector<Use>& uses = hierarchy[std::string(name)];
        for (const std::string_view word : model.words) uses.push_back({std::string(word), {}});
    }
    std::vector<std::string> roots = outermost(hierarchy);
    std::erase_if(roots, [&](const std::string& name) {
        return parsed_.models.contains(name) && !parsed_.models.at(name).fault;
    });
    // A file of cell models may hold many that the library lacks, and those look like top modules.
    // So prefer the roots that have instances or assignments.
    const auto has_cells = [&](const std::string& name) {
        return parsed_.modules.contains(name) && !parsed_.modules.at(name).children.empty();
    };
    std::vector<std::string> designs;
    for (const std::string& root : roots)
        if (has_cells(root) || std::ranges::any_of(hierarchy.at(root), has_cells, &Use::module) ||
            (parsed_.modules.contains(root) && !parsed_.modules.at(root).assignments.empty()))
            designs.push_back(root);
    if (!designs.empty()) roots = designs;
    if (wanted.empty() && roots.size() == 1) return roots[0];
    const Location at{sources_.back().name, 1};
    if (roots.empty())
        at.refuse("the file holds no module{}", hierarchy.empty() ? "" : " but cells' models");
    at.refuse("{}; the outermost modules are {}",
              wanted.empty() ? "name the module with --top"
                             : "there is no module " + quote(wanted) + " for --top",
              quote(join(roots, ", ")));
}

void Design::resolve(const liberty::Library& library) {
    const auto is_supply = [](std::string_view pin) { return supply_level(pin).has_value(); };
    Hierarchy reached;
    for (std::vector<std::string_view> open = {top_}; !open.empty();) {
        const std::string name(open.back());
        open.pop_back();
        if (reached.contains(name)) continue;
        Module& module = parsed_.modules.at(name);
        reached[name] = uses_of(module, origins_);
        for (Child& child : module.children) {
            if (parsed_.modules.contains(child.type)) open.push_back(child.type);
            const auto model = parsed_.models.find(child.type);
            if (model == parsed_.models.end()) continue;
            name_pins(child, model->second);
            if (model->second.fault &&
                !std::ranges::all_of(child.connections, is_supply, &Connection::port))
                std::rethrow_exception(model->second.fault);
        }
        if (std::ranges::none_of(module.children, &Child::is_array)) continue;
        for (Child& child : std::exchange(module.children, {}))
            if (child.is_array)
                expand_array(child, library, module.children);
            else
                module.children.push_back(std::move(child));
    }
    refuse_recursion(reached);
}

std::size_t Design::port_width(const Child& child, std::size_t place,
                               const liberty::Library& library) const {
    const std::string_view name = child.connections[place].port;
    if (const auto inner = parsed_.modules.find(child.type); inner != parsed_.modules.end()) {
        const Module& module = inner->second;
        for (std::size_t port = 0; port < module.ports.size(); ++port)
            if (const Wire& wire = module.wires[module.ports[port]];
                name.empty() ? port == place : wire.name == name)
                return wire.width();
        return 0;
    }
    const liberty::Cell* cell = library.find(child.type);
    if (cell == nullptr) return 0;
    const auto port = std::ranges::find(cell->ports, name, &liberty::Port::name);
    return port != cell->ports.end() ? port->pins.size() : 1;
}

/// A connection as wide as the port goes to every instance. One that is the port's width times the
/// number of instances is divided among them, with the lowest bits going to the rightmost instance.
void Design::expand_array(const Child& array, const liberty::Library& library,
                          std::vector<Child>& children) {
    const Location at = origin_of(origins_, array.line, "");
    const auto count = static_cast<std::size_t>(std::abs(array.left - array.right)) + 1;
    std::vector<std::size_t> shares; // 0 for a connection that all instances get
    std::size_t size = 1 + array.name.size() / sizeof(std::string);
    for (const auto& [port, bits] : array.connections) {
        const std::size_t width = port_width(array, shares.size(), library);
        const bool is_shared_out = width > 0 && bits.size() == count * width;
        if (!is_shared_out && width > 0 && bits.size() != width &&
            std::ranges::any_of(bits, [](std::uint32_t bit) { return bit >= first_bit; }))
            at.refuse("the port {} of the {} instances {} is given {} bits, and needs {} or {}",
                      port.empty() ? std::to_string(shares.size() + 1) : quote(port), count,
                      quote(array.name), bits.size(), width, count * width);
        shares.push_back(is_shared_out ? width : 0);
        size += 1 + (is_shared_out ? width : bits.size());
    }
    if ((parsed_.bits += count * std::min(size, max_bits)) > max_bits)
        at.refuse("the netlist has more than the limit of {} bits", max_bits);
    for (std::size_t element = count; element-- > 0;) {
        const std::string& name = element_names_.emplace_back(
            NetPort{std::string(array.name), {}, true, array.left, array.right}.bit_name(element));
        Child& child = children.emplace_back(Child{array.type, name, {}, array.line});
        for (const auto& [port, bits] : array.connections) {
            const auto share = static_cast<std::ptrdiff_t>(shares[child.connections.size()]);
            const auto first = bits.begin() + static_cast<std::ptrdiff_t>(element) * share;
            child.connections.push_back({port, share == 0 ? bits : Bits(first, first + share)});
        }
    }
}

void Design::name_pins(Child& child, const Model& model) const {
    if (child.connections.empty() || !child.connections[0].port.empty()) return;
    if (child.connections.size() != model.pins.size())
        origin_of(origins_, child.line, "")
            .refuse("{} has {} pins connected by position, but the model of {} has {}",
                    quote(child.name), child.connections.size(), quote(child.type),
                    model.pins.size());
    for (std::size_t i = 0; i < model.pins.size(); ++i) child.connections[i].port = model.pins[i];
}

} // namespace flmagen::verilog
