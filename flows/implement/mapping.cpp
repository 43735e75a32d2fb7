#include "flows/implement/mapping.hpp"

#include "base/parallel.hpp"
#include "base/side_by_side.hpp"
#include "flows/measure/measure.hpp"
#include "flows/tools/graywolf.hpp"
#include "netlist/optimize/sizing.hpp"

#include <numeric>

namespace flmagen {

namespace {

/// ABC puts a buffer wherever two inversions cancel between adders. Sizing adds those that pay.
void remove_buffers(Netlist& netlist) {
    std::vector<NetId> source(netlist.nets());
    std::iota(source.begin(), source.end(), 0);
    std::erase_if(netlist.instances, [&](const Instance& instance) {
        const bool buffer = liberty::is_buffer(*instance.cell);
        if (buffer) source[instance.outputs[0]] = instance.inputs[0];
        return buffer;
    });
    const auto reconnect = [&](std::vector<NetId>& nets) {
        for (NetId& net : nets)
            while (source[net] != net) net = source[net];
    };
    for (Instance& instance : netlist.instances) reconnect(instance.inputs);
    for (NetPort& port : netlist.outputs) reconnect(port.bits);
}

/// Constants come from the library's tie cells, where it has them.
void add_tie_cells(Netlist& netlist, const liberty::Catalog& catalog) {
    for (const NetId level : {0, 1}) {
        if (catalog.ties[level] == nullptr) continue;
        const NetId net = netlist.nets();
        std::size_t readers = 0;
        const auto connect = [&](std::vector<NetId>& nets) {
            readers += std::ranges::count(nets, level);
            std::ranges::replace(nets, level, net);
        };
        for (Instance& instance : netlist.instances) connect(instance.inputs);
        for (NetPort& port : netlist.outputs) connect(port.bits);
        if (readers > 0)
            netlist.instances.push_back({"", catalog.ties[level], {}, {netlist.add_net({})}});
    }
}

} // namespace

StartLevels Mapped::start() const {
    StartLevels levels;
    for (const MappedRegister& held : registers) levels.emplace_back(held.output, held.inverted);
    return levels;
}

void Mapped::adopt(const Constraints& source) {
    constraints = source;
    constraints.multi_cycle.clear();
    for (const MappedRegister& held : registers)
        if (const auto found = source.multi_cycle.find(held.origin);
            found != source.multi_cycle.end())
            constraints.multi_cycle[held.output] = found->second;
    // A register that synthesis removed stands for the constant net 0, which starts no path.
    std::map<RegisterId, NetId> outputs;
    for (const MappedRegister& held : registers) outputs[held.origin] = held.output;
    constraints.for_each_point([&](TimingPoint& point) {
        if (point.kind == TimingPoint::Kind::stored) point.index = outputs[point.index];
    });
}

void Mapped::place() {
    Wires& wires = constraints.wires;
    placement = place_cells(netlist, wires.seed);
    wires.net_ff.clear();
    for (const double length_um : wire_lengths_um(netlist, placement))
        wires.net_ff.emplace_back(length_um * wires.ff_per_um);
}

GraphMapper::GraphMapper(const Graph& graph, const std::string& top, const std::string& verilog,
                         const liberty::Catalog& catalog, Techniques techniques, int jobs)
    : graph_(graph), catalog_(catalog) {
    side_by_side(
        jobs, [&] { bindings_ = assign_polarity(graph, catalog, techniques); },
        [&] { files_ = library_files(top, catalog, techniques); });
    files_.merge(binding_files(graph, bindings_, top));
    files_[top + ".v"] = verilog;
}

Mapped GraphMapper::map(Mapping mapping, Workspace& workspace) const {
    Mapped mapped{synthesize(files_, catalog_, mapping, workspace)};
    Netlist& netlist = mapped.netlist;
    netlist.take_clock("clk");
    remove_buffers(netlist);
    add_tie_cells(netlist, catalog_);
    mapped.registers = find_registers(graph_, bindings_, netlist, catalog_.flip_flop);
    attribute_blocks(netlist, graph_, mapped.registers);
    return mapped;
}

BestMapping size_and_choose(std::vector<Mapped>& candidates, const liberty::Catalog& catalog,
                            const Trace& trace, double area_weight, Techniques techniques,
                            int jobs) {
    struct Outcome {
        double slack_ps = 0;
        double cost = 0;
    };
    std::vector<Outcome> outcomes(candidates.size());
    parallel_for(candidates.size(), jobs, [&](std::size_t i, int) {
        Netlist& netlist = candidates[i].netlist;
        const Environment environment(catalog, candidates[i].constraints);
        SizingRequest sizing{toggle_rates(netlist, environment, catalog, trace), area_weight,
                             candidates[i].placement.cells.empty()};
        if (!techniques.has(Technique::toggle_sizing))
            std::ranges::fill(sizing.toggles,
                              std::reduce(sizing.toggles.begin(), sizing.toggles.end()) /
                                  static_cast<double>(sizing.toggles.size()));
        netlist = size_and_buffer(std::move(netlist), catalog, environment, sizing);
        outcomes[i].slack_ps = own_slack_ps(netlist, environment);
        if (outcomes[i].slack_ps < 0 || candidates.size() == 1) return;
        const EnergyModel model(netlist, environment, catalog);
        const Energy energy =
            account(model.tables, model.tree, simulate(model, Delays::library, trace)).sum();
        outcomes[i].cost =
            (energy.total_fj() - energy.leakage_fj) / static_cast<double>(trace.measured) +
            area_weight * netlist.area_um2();
    });
    const auto best = std::ranges::min_element(outcomes, {}, [](const Outcome& outcome) {
        return std::pair(std::max(0.0, -outcome.slack_ps), outcome.cost);
    });
    return {static_cast<std::size_t>(best - outcomes.begin()), best->slack_ps};
}

} // namespace flmagen
