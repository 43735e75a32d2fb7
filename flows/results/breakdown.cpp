#include "flows/results/breakdown.hpp"

#include <algorithm>

namespace flmagen {
namespace {

constexpr std::size_t glitching_nets_listed = 10;

constexpr const char* physical_block = "(fillers, taps and decaps)";

constexpr const char* tree_block = "(clock tree)";

using Shares = std::map<std::string, Share*>;

const std::string& type_of(const Instance& instance) {
    return instance.cell->whole.empty() ? instance.cell->name : instance.cell->whole;
}

std::string block_of(const Instance& instance, const Netlist& netlist, const Connectivity* wiring) {
    if (instance.is_physical()) return physical_block;
    return wiring != nullptr && wiring->repeats_clock(instance) ? tree_block
                                                                : netlist.blocks[instance.block];
}

Shares by_name(std::vector<Share>& shares) {
    Shares index;
    for (Share& share : shares) index[share.name] = &share;
    return index;
}

std::vector<GlitchingNet> most_glitching(const Netlist& netlist, const Activity& timed,
                                         const Activity& zero_delay, double operations) {
    std::vector<GlitchingNet> nets;
    for (NetId net = first_net; net < netlist.nets(); ++net)
        if (timed.toggles[net] > zero_delay.toggles[net])
            nets.push_back(
                {netlist.net_names[net], static_cast<double>(timed.toggles[net]) / operations,
                 static_cast<double>(timed.toggles[net] - zero_delay.toggles[net]) / operations});
    std::ranges::stable_sort(nets, std::greater(), &GlitchingNet::glitches_per_op);
    nets.resize(std::min(nets.size(), glitching_nets_listed));
    return nets;
}

/// Splits the energy by clock domain. A register or a clock tree is charged to its own clock, and
/// logic to the fastest clock that feeds it. Primary inputs count under the first clock.
std::vector<double> energy_by_clock_fj(const CellTables& tables, const Activity& activity,
                                       const EnergyAccount& energy) {
    const Connectivity& wiring = tables.wiring;
    std::vector<double> sums = energy.tree_fj;
    sums[0] += energy.input_nets.total_fj();
    std::vector<std::uint32_t> domains(tables.netlist.nets());
    const auto pace = [&](NetId net) {
        return net < first_net ? 0 : 1 + activity.toggles[wiring.clocks[domains[net]]];
    };
    for (const std::uint32_t index : wiring.order) {
        const Instance& instance = tables.netlist.instances[index];
        const NetId source = instance.inputs.empty() ? 0
                             : instance.is_clocked() ? instance.inputs[instance.cell->clock_pin()]
                                                     : std::ranges::max(instance.inputs, {}, pace);
        const std::uint32_t domain = wiring.drives_clock(instance) && !instance.cell->stores()
                                         ? wiring.clock_of[instance.outputs[0]]
                                     : wiring.carries_clock[source] ? wiring.clock_of[source]
                                                                    : domains[source];
        sums[domain] += energy.instances[index].total_fj();
        for (const NetId net : instance.outputs) domains[net] = domain;
    }
    return sums;
}

void report_clocks(Report& report, const CellTables& tables, const Measurement& measurement,
                   const EnergyAccount& energy) {
    const Activity& activity = measurement.timed;
    const std::vector<double> sums_fj = energy_by_clock_fj(tables, activity, energy);
    for (std::size_t index = 0; index < report.clocks.size(); ++index) {
        ClockReport& clock = report.clocks[index];
        clock.energy_pj = sums_fj[index] / 1000 / static_cast<double>(measurement.operations);
        clock.power_w = 1e-3 * sums_fj[index] / activity.duration_ps;
        if (!clock.frequency_mhz)
            clock.frequency_mhz =
                1e6 * static_cast<double>(activity.toggles[tables.wiring.clocks[index]]) / 2 /
                activity.duration_ps;
    }
}

} // namespace

void report_area(Report& report, const Netlist& netlist, const Connectivity* wiring) {
    report.area_um2 = netlist.area_um2();
    for (const std::string& block : netlist.blocks) report.blocks.push_back({block});
    report.blocks.push_back({physical_block});
    report.blocks.push_back(
        {.name = tree_block, .description = "The clock's buffers, inverters and dummy loads"});
    const Shares blocks = by_name(report.blocks);
    std::map<std::string, Share> types;
    for (const Instance& instance : netlist.instances) {
        if (instance.is_physical())
            report.physical_area_um2 =
                report.physical_area_um2.value_or(0) + instance.cell->area_um2;
        const std::string& type = type_of(instance);
        for (Share* share : {blocks.at(block_of(instance, netlist, wiring)),
                             &types.try_emplace(type, Share{type}).first->second}) {
            share->cells += instance.part == 0 ? 1 : 0;
            share->area_um2 += instance.cell->area_um2;
        }
    }
    for (const auto& entry : types) report.cell_types.push_back(entry.second);
    std::erase_if(report.blocks, [](const Share& block) { return block.cells == 0; });
}

EnergyReport& report_energy(Report& report, const EnergyModel& model,
                            const Measurement& measurement) {
    const Netlist& netlist = model.tables.netlist;
    const auto operations = static_cast<double>(measurement.operations);
    const auto pj = [&](double fj) { return fj / 1000 / operations; };
    const auto data_toggles = [&](const Activity& activity) {
        std::uint64_t sum = 0;
        for (NetId net = first_net; net < netlist.nets(); ++net)
            sum += model.tables.wiring.carries_clock[net] ? 0 : activity.toggles[net];
        return static_cast<double>(sum) / operations;
    };
    const EnergyAccount timed = account(model.tables, model.tree, measurement.timed);
    const EnergyAccount settled =
        measurement.zero_delay ? account(model.tables, model.tree, *measurement.zero_delay) : timed;
    const Energy sum = timed.sum();
    EnergyReport& energy = report.energy.emplace(EnergyReport{
        pj(sum.switching_fj), pj(sum.internal_fj), pj(sum.clock_fj), pj(sum.leakage_fj)});
    energy.nominal_switching_pj = pj(timed.nominal_switching_fj);
    for (std::size_t index = 0; index < report.placement.size(); ++index)
        report.placement[index].energy_pj = pj(timed.instances[index].total_fj());
    energy.power_w = 1e-3 * sum.total_fj() / measurement.timed.duration_ps;
    energy.toggles_per_op = data_toggles(measurement.timed);
    energy.ops = measurement.operations;
    if (!report.clocks.empty()) report_clocks(report, model.tables, measurement, timed);

    if (const auto error = measurement.relative_error())
        energy.ci95_pj = *error * energy.total_pj();
    if (measurement.zero_delay) {
        energy.zero_delay_pj = pj(settled.sum().total_fj());
        energy.zero_delay_toggles_per_op = data_toggles(*measurement.zero_delay);
        report.glitching_nets =
            most_glitching(netlist, measurement.timed, *measurement.zero_delay, operations);
    }

    const auto charge = [&](Share& share, const Energy& with_delays, const Energy& without) {
        share.energy_pj = share.energy_pj.value_or(0) + pj(with_delays.total_fj());
        if (measurement.zero_delay)
            share.glitch_pj =
                share.glitch_pj.value_or(0) + pj(with_delays.total_fj() - without.total_fj());
    };
    const Shares blocks = by_name(report.blocks);
    const Shares types = by_name(report.cell_types);
    for (std::size_t index = 0; index < netlist.instances.size(); ++index) {
        const Instance& instance = netlist.instances[index];
        for (Share* share : {blocks.at(block_of(instance, netlist, &model.tables.wiring)),
                             types.at(type_of(instance))})
            charge(*share, timed.instances[index], settled.instances[index]);
    }
    const bool has_own_tree = blocks.contains(tree_block);
    if (has_own_tree) charge(*blocks.at(tree_block), timed.clock_tree, settled.clock_tree);
    charge(report.blocks.emplace_back(Share{
               .name = "(input nets)", .description = "Charges the pins that the inputs drive"}),
           timed.input_nets, settled.input_nets);
    if (!has_own_tree && !model.tables.wiring.clocks.empty())
        charge(report.blocks.emplace_back(
                   Share{.name = tree_block,
                         .description = model.tree.placed.empty()
                                            ? "The clock's buffers, estimated"
                                            : "The clock's buffers and the hold buffers, estimated "
                                              "from the placement"}),
               timed.clock_tree, settled.clock_tree);
    return energy;
}

} // namespace flmagen
