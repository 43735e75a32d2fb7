#include "flows/implement/mapping.hpp"

#include "base/side_by_side.hpp"
#include "flows/measure/measure.hpp"
#include "flows/tools/abc_mapping.hpp"
#include "flows/tools/graywolf.hpp"
#include "netlist/mapped/loops.hpp"
#include "netlist/mapped/parts.hpp"
#include "netlist/optimize/sizing.hpp"
#include "netlist/wires/clock_tree.hpp"

#include <numeric>

namespace flmagen {

namespace {

/// ABC inserts a buffer wherever two inversions cancel between adders. All buffers are removed
/// here, and sizing adds those that are worth their cost.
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

/// The index of the register cell's pin that has this role (clock, data, output, or clear and
/// preset). Returns `role` itself if the cell has no such pin.
std::uint32_t pin_in_role(const Instance& instance, const MappedRegister& held,
                          std::uint32_t role) {
    const liberty::Cell& cell = *instance.cell;
    if (role == TimingPoint::output_pin)
        return static_cast<std::uint32_t>(
            instance.inputs.size() +
            (std::ranges::find(instance.outputs, held.output) - instance.outputs.begin()));
    const std::uint32_t pins = role == TimingPoint::clock_pin ? cell.clock.support()
                               : role == TimingPoint::data_pin
                                   ? cell.data.support()
                                   : cell.clear.support() | cell.preset.support();
    for (std::uint32_t pin = 0; pin < instance.inputs.size(); ++pin)
        if ((pins >> pin & 1) != 0 && instance.inputs[pin] >= first_net) return pin;
    return role;
}

/// Inverts a clock whose source register was mapped to a cell that holds the inverted value.
void invert(Clock& clock) {
    clock.rise = std::exchange(clock.fall, clock.rise + clock.period);
    if (std::ranges::count(clock.derivation, "-edges", &SdcArgument::flag) > 0)
        clock.derivation.clear();
    else if (!clock.derivation.empty() &&
             std::erase_if(clock.derivation,
                           [](const SdcArgument& it) { return it.flag == "-invert"; }) == 0)
        clock.derivation.push_back({"-invert"});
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
    constraints.implied_cycles.clear();
    std::map<NetId, const MappedRegister*> by_output;
    for (const MappedRegister& held : registers) {
        by_output[held.output] = &held;
        if (source.multi_cycle.contains(held.origin))
            constraints.multi_cycle[held.output] = source.multi_cycle.at(held.origin);
        if (source.implied_cycles.contains(held.origin))
            constraints.implied_cycles[held.output] = source.implied_cycles.at(held.origin);
    }
    std::map<std::uint32_t, std::pair<const Instance*, const MappedRegister*>> by_origin;
    for (const Instance& instance : netlist.instances)
        for (const NetId net : instance.outputs)
            if (instance.origin && by_output.contains(net))
                by_origin[*instance.origin] = {&instance, by_output.at(net)};
    const auto is_inverted = [&](const TimingPoint& point) {
        return point.pin == TimingPoint::output_pin && by_origin.contains(point.index) &&
               by_origin.at(point.index).second->inverted;
    };
    for (HeldPoint& held : constraints.held) held.level = held.level != is_inverted(held.point);
    for (Clock& clock : constraints.clocks)
        if (std::ranges::any_of(clock.pins, is_inverted)) invert(clock);
    constraints.for_each_point([&](TimingPoint& point) {
        if (point.pin < TimingPoint::clock_pin || !by_origin.contains(point.index)) return;
        const auto [instance, held] = by_origin.at(point.index);
        point.pin = pin_in_role(*instance, *held, point.pin);
    });
}

void Mapped::place(const liberty::Catalog& catalog) {
    Wires& wires = constraints.wires;
    placement = place_cells(netlist, wires.seed);
    wires.net_ff.clear();
    for (const double length_um : wire_lengths_um(netlist, placement))
        wires.net_ff.emplace_back(length_um * wires.ff_per_um);
    wires = with_clock_tree(netlist, placement, {catalog, constraints}, catalog);
}

GraphMapper::GraphMapper(const Graph& graph, const std::string& top, const std::string& verilog,
                         const liberty::Catalog& catalog, Techniques techniques, int jobs)
    : graph_(graph), catalog_(catalog), uses_yosys_(!verilog.empty()) {
    side_by_side(
        jobs, [&] { bindings_ = assign_polarity(graph, catalog, techniques); },
        [&] { files_ = library_files(top, catalog, techniques); });
    files_.merge(binding_files(graph, bindings_, top));
    files_[top + ".v"] = verilog;
}

Mapped GraphMapper::map(Mapping mapping, Workspace& workspace) const {
    Mapped mapped{uses_yosys_ ? synthesize(files_, catalog_, mapping, workspace)
                              : map_without_yosys(graph_, bindings_, files_.at("synth.genlib"),
                                                  catalog_, mapping)};
    Netlist& netlist = mapped.netlist;
    netlist.take_clock("clk");
    remove_buffers(netlist);
    add_tie_cells(netlist, catalog_);
    mapped.registers = find_registers(graph_, bindings_, netlist, catalog_.flip_flop);
    attribute_blocks(netlist, graph_, mapped.registers);
    return mapped;
}

double Sizer::size(Mapped& mapped) const {
    Netlist& netlist = mapped.netlist;
    const Environment environment(catalog, mapped.constraints);
    SizingRequest sizing{toggle_rates(netlist, environment, catalog, trace), area_weight,
                         mapped.placement.cells.empty(), gives_up};
    if (!techniques.has(Technique::toggle_sizing))
        std::ranges::fill(sizing.toggles,
                          std::reduce(sizing.toggles.begin(), sizing.toggles.end()) /
                              static_cast<double>(sizing.toggles.size()));
    netlist = size_and_buffer(std::move(netlist), catalog, environment, sizing);
    join_parts(netlist);
    return own_slack_ps(netlist, environment);
}

Sizer::Merit Sizer::size_and_rate(Mapped& mapped) const {
    const double slack_ps = size(mapped);
    if (slack_ps < 0) return {slack_ps};
    const Netlist held = with_loops_held(mapped.netlist);
    const EnergyModel model(held, {catalog, mapped.constraints}, catalog);
    const Energy energy =
        account(model.tables, model.tree, simulate(model, Delays::library, trace)).sum();
    return {slack_ps,
            (energy.total_fj() - energy.leakage_fj) / static_cast<double>(trace.measured) +
                area_weight * mapped.netlist.area_um2()};
}

} // namespace flmagen
