#include "netlist/sim/energy.hpp"

#include "liberty/summary.hpp"

#include <algorithm>

namespace flmagen {
namespace {

// The fan-out of one buffer in a clock tree: its load over its own input capacitance.
/// With less, a level would hardly be smaller than the one that it drives.
constexpr double least_tree_fanout = 2;
constexpr double most_tree_fanout = 64;   ///< The bound for a library whose slews ignore the load.
constexpr double tree_fanout_step = 1.02; ///< The ratio between the fan-outs that are tried.

/// The clock nets that the netlist's own clock tree drives. A lone inverter is not a tree, since it
/// only inverts the edge. A gate within a tree is part of it if its load is within the library's
/// limit.
std::vector<bool> buffered_nets(const CellTables& tables) {
    const Netlist& netlist = tables.netlist;
    const Connectivity& wiring = tables.wiring;
    const auto repeats = [&](PinRef pin) {
        const Instance& instance = netlist.instances[pin.instance];
        return !instance.cell->stores() && instance.inputs.size() == 1;
    };
    std::vector<bool> buffered(netlist.nets());
    for (const std::uint32_t index : wiring.order) {
        const Instance& instance = netlist.instances[index];
        if (!wiring.drives_clock(instance) || instance.cell->kind == liberty::Cell::Kind::macro)
            continue;
        const NetId net = instance.outputs[0];
        const std::optional<PinRef>& before = wiring.driver[instance.inputs[0]];
        const double most_ff = instance.cell->outputs[0].max_load_ff;
        buffered[net] =
            liberty::is_buffer(*instance.cell) ||
            (repeats({index, 0}) && before && repeats(*before)) ||
            (std::ranges::any_of(instance.inputs, [&](NetId input) { return buffered[input]; }) &&
             (most_ff == 0 || tables.timing[net].switched_ff() <= most_ff));
    }
    // A net that feeds only the tree's buffers and inverters is its root, and counts as buffered.
    for (auto index = wiring.order.rbegin(); index != wiring.order.rend(); ++index)
        if (const Instance& instance = netlist.instances[*index];
            wiring.drives_clock(instance) && repeats({*index, 0}) &&
            buffered[instance.outputs[0]] && !buffered[instance.inputs[0]])
            buffered[instance.inputs[0]] =
                std::ranges::all_of(wiring.readers[instance.inputs[0]], repeats);
    return buffered;
}

} // namespace

Energy& Energy::operator+=(const Energy& other) {
    switching_fj += other.switching_fj;
    internal_fj += other.internal_fj;
    clock_fj += other.clock_fj;
    leakage_fj += other.leakage_fj;
    return *this;
}

Energy EnergyAccount::sum() const {
    Energy total = input_nets;
    total += clock_tree;
    for (const Energy& energy : instances) total += energy;
    return total;
}

ClockTree::ClockTree(const liberty::Catalog& catalog, double wire_cap_ff) {
    const double slew_ps = catalog.clock_slew_ps();
    for (const liberty::Cell* buffer :
         catalog.buffers.empty() ? catalog.inverters : catalog.buffers) {
        const liberty::Summary summary(*buffer);
        const liberty::Summary::Path& path = summary.paths[0][0];
        const double pin_ff = buffer->inputs[0].mean_capacitance_ff() + wire_cap_ff;
        // Finds the largest load that the buffer drives without exceeding the clock's slew.
        double load_ff = least_tree_fanout * pin_ff + 1e-9;
        while (load_ff < most_tree_fanout * pin_ff &&
               path.slew_ps.at(slew_ps, tree_fanout_step * load_ff) <= slew_ps)
            load_ff = std::min(tree_fanout_step * load_ff, most_tree_fanout * pin_ff);
        // Each level is pin_ff / load_ff of the one below, so the levels sum to this many buffers.
        const double buffers_per_ff = 1 / (load_ff - pin_ff);
        const double fj = buffers_per_ff * (std::max(0.0, path.energy_fj.at(slew_ps, load_ff)) +
                                            catalog.library->switching_fj(pin_ff));
        if (fj_per_ff != 0 && fj >= fj_per_ff) continue;
        fj_per_ff = fj;
        pw_per_ff = buffers_per_ff * summary.leakage_pw;
    }
}

EnergyAccount account(const CellTables& tables, const ClockTree& tree, const Activity& activity) {
    const Netlist& netlist = tables.netlist;
    EnergyAccount result;
    result.tree_fj.resize(tables.wiring.clocks.size());
    const std::vector<bool> buffered = buffered_nets(tables);
    for (std::size_t index = 0; index < netlist.instances.size(); ++index) {
        const Instance& instance = netlist.instances[index];
        const bool in_clock = tables.wiring.drives_clock(instance);
        Energy& energy = result.instances.emplace_back(Energy{
            .clock_fj = activity.clock_pin_fj[index], .leakage_fj = activity.leakage_fj[index]});
        (in_clock ? energy.clock_fj : energy.internal_fj) += activity.internal_fj[index];
    }
    for (NetId net = first_net; net < netlist.nets(); ++net) {
        const auto toggles = static_cast<double>(activity.toggles[net]);
        const double load_ff = tables.timing[net].switched_ff();
        const auto& driver = tables.wiring.driver[net];
        const double fj_per_ff =
            driver ? netlist.library->switching_fj(
                         1, netlist.instances[driver->instance].cell->outputs[driver->pin])
                   : netlist.library->switching_fj(1);
        const double switching_fj =
            activity.swings[net] * tables.timing[net].typical_ff * fj_per_ff;
        if (!tables.wiring.carries_clock[net]) {
            result.nominal_switching_fj += toggles * load_ff * fj_per_ff;
            (driver ? result.instances[driver->instance] : result.input_nets).switching_fj +=
                switching_fj;
            continue;
        }
        Energy added;
        (driver ? result.instances[driver->instance] : added).clock_fj += switching_fj;
        if (!buffered[net] && !tree.placed.contains(net)) {
            added.clock_fj += toggles * load_ff * tree.fj_per_ff;
            added.leakage_fj = load_ff * tree.pw_per_ff * activity.duration_ps * fj_per_pw_ps;
        }
        result.clock_tree += added;
        result.tree_fj[tables.wiring.clock_of[net]] += added.total_fj();
    }
    for (const auto& [net, buffers] : tree.placed) {
        const Energy added{.clock_fj =
                               static_cast<double>(activity.toggles[net]) * buffers.toggle_fj,
                           .leakage_fj = buffers.leakage_pw * activity.duration_ps * fj_per_pw_ps};
        result.clock_tree += added;
        result.tree_fj[tables.wiring.carries_clock[net] ? tables.wiring.clock_of[net] : 0] +=
            added.total_fj();
    }
    return result;
}

} // namespace flmagen
