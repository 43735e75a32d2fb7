// Each kind of node is priced as the smallest cell that computes it, or its inverse, or else as a
// few simpler gates. The cell's tables are read at a typical slew and load and averaged over its
// pins, which leaves a delay that is linear in the load, and an energy for each transition.
#include "netlist/pipeline/technology.hpp"

#include "liberty/summary.hpp"

#include <algorithm>

namespace flmagen {
namespace {

using liberty::Cell;

/// Models a function that the library has no cell for as `count` copies of a simpler gate, `depth`
/// levels deep. Higher values make the function look costlier or slower.
struct GateRecipe {
    double count;
    double depth;
};

struct TechnologyTuning {
    // The weight of area, in multiples of Technology::fj_per_um2. Higher gives up energy for a
    // smaller design.
    double area_goal_weight = 20;
    double other_goal_weight = 0.25;

    // What a stage's time is spent on.
    /// A slow output also slows the next gate; this share of its slew counts as delay. Higher
    /// plans for more stages, or faster structures.
    double slew_as_delay = 0.22;
    /// The time allowed for a register's setup, in gate delays. Higher leaves a stage less logic.
    double setup_gates = 2;

    // Switching activity. Higher makes logic look costlier relative to clocks and area.
    /// The share of an input's transitions that leave the output unchanged.
    double idle_share = 0.5;
    /// The share of a recipe's gates that switch when its output does.
    double composed_share = 0.5;
    /// Each pin's toggles per cycle, in the NAND gate from which fj_per_um2 is derived.
    double typical_toggles = 0.5;

    GateRecipe nand_from_inverters = {.count = 2, .depth = 1};
    GateRecipe xor_from_nands = {.count = 4, .depth = 3};
    GateRecipe majority_from_nands = {.count = 3, .depth = 2};
    GateRecipe mux_from_nands = {.count = 3, .depth = 2};
    GateRecipe sum_from_xors = {.count = 2, .depth = 2};
};
constexpr TechnologyTuning technology_tuning;

/// Avoids dividing by zero in libraries with no capacitance or no area.
constexpr double least_divisor = 1e-9;

GateCost measure_cell(const Cell& cell, const liberty::Catalog& catalog, double wire_cap_ff,
                      int first_output = 0) {
    const liberty::Summary summary(cell);
    const double slew_ps = catalog.clock_slew_ps();
    const double load_ff = catalog.typical_load_ff();
    const double energy_slew_ps = catalog.typical_slew_ps();
    const auto pins = static_cast<double>(cell.inputs.size());
    GateCost cost{.area_um2 = cell.area_um2};
    for (std::size_t i = 0; i < cell.inputs.size(); ++i) {
        cost.pin_ff += (cell.inputs[i].mean_capacitance_ff() + wire_cap_ff) / pins;
        cost.pin_fj += std::max(0.0, summary.idle_energy_fj[i].at(slew_ps, 0)) *
                       technology_tuning.idle_share / pins;
    }
    cost.pin_fj += catalog.library->switching_fj(cost.pin_ff);
    for (std::size_t o = 0; o < cell.outputs.size(); ++o) {
        const auto& paths = summary.paths[o ^ first_output];
        const auto moving = static_cast<double>(
            std::ranges::count_if(paths, [](const auto& path) { return !path.delay_ps.empty(); }));
        for (const auto& path : paths) {
            const auto delay = [&](double ff) {
                return path.delay_ps.at(slew_ps, ff) +
                       technology_tuning.slew_as_delay * (path.slew_ps.at(slew_ps, ff) - slew_ps);
            };
            if (path.delay_ps.empty()) continue;
            cost.delay_ps[o] += std::max(0.0, delay(0)) / moving;
            cost.ps_per_ff[o] += std::max(0.0, delay(load_ff) - delay(0)) /
                                 std::max(load_ff, least_divisor) / moving;
            cost.output_fj[o] += std::max(0.0, path.energy_fj.at(energy_slew_ps, load_ff)) / moving;
        }
    }
    return cost;
}

GateCost composed(GateCost gate, GateRecipe recipe) {
    const auto [count, depth] = recipe;
    gate.area_um2 *= count;
    gate.delay_ps[0] = depth * gate.delay_ps[0] + (depth - 1) * gate.ps_per_ff[0] * gate.pin_ff;
    gate.output_fj[0] =
        count * gate.output_fj[0] * technology_tuning.composed_share + (count - 1) * gate.pin_fj;
    return gate;
}

GateCost side_by_side(const GateCost& sum, const GateCost& carry) {
    return {sum.area_um2 + carry.area_um2,
            sum.pin_ff + carry.pin_ff,
            sum.pin_fj + carry.pin_fj,
            {sum.output_fj[0], carry.output_fj[0]},
            {sum.delay_ps[0], carry.delay_ps[0]},
            {sum.ps_per_ff[0], carry.ps_per_ff[0]}};
}

} // namespace

Technology::Technology(const liberty::Catalog& catalog, double wire_cap_ff, Techniques techniques)
    : techniques(techniques), gate_delay_ps(catalog.gate_delay_ps()) {
    const auto set = [&](Gate gate, const GateCost& cost) {
        gates[static_cast<std::size_t>(gate)] = cost;
    };
    const auto first_of = [&](std::size_t inputs, std::initializer_list<liberty::Truth> functions,
                              const GateCost& otherwise) {
        for (const liberty::Truth truth : functions)
            if (const Cell* cell = catalog.gate(inputs, truth))
                return measure_cell(*cell, catalog, wire_cap_ff);
        return otherwise;
    };
    const GateCost inverter = measure_cell(*catalog.inverters.front(), catalog, wire_cap_ff);
    const GateCost nand = first_of(2, {0b0111, 0b0001, 0b1000, 0b1110},
                                   composed(inverter, technology_tuning.nand_from_inverters));
    const GateCost differ =
        first_of(2, {0b0110, 0b1001}, composed(nand, technology_tuning.xor_from_nands));
    const GateCost majority =
        first_of(3, {0x17, 0xe8}, composed(nand, technology_tuning.majority_from_nands));
    set(Gate::both, nand);
    set(Gate::differ, differ);
    set(Gate::mux, first_of(4, {0x0777, 0x111f}, composed(nand, technology_tuning.mux_from_nands)));
    set(Gate::majority, majority);
    const auto adder = [&](const std::optional<liberty::AdderCell>& cell, const GateCost& sum,
                           const GateCost& carry) {
        return cell ? measure_cell(*cell->cell, catalog, wire_cap_ff, cell->sum)
                    : side_by_side(sum, carry);
    };
    set(Gate::half_adder, adder(catalog.half_adder, differ, nand));
    set(Gate::full_adder,
        adder(catalog.full_adder, composed(differ, technology_tuning.sum_from_xors), majority));

    const liberty::StorageCell& storage = catalog.flip_flop;
    const Cell& cell = *storage.cell;
    const liberty::Summary summary(cell);
    const double slew_ps = catalog.clock_slew_ps();
    GateCost flip_flop = measure_cell(cell, catalog, wire_cap_ff, storage.output);
    flip_flop.pin_ff = cell.inputs[storage.data].mean_capacitance_ff() + wire_cap_ff;
    flip_flop.pin_fj = catalog.library->switching_fj(flip_flop.pin_ff) +
                       summary.idle_energy_fj[storage.data].at(slew_ps, 0);
    set(Gate::flip_flop, flip_flop);
    set(Gate::input, {.ps_per_ff = flip_flop.ps_per_ff});
    // A clock has two edges in a cycle.
    register_clock_fj = 2 * (summary.idle_energy_fj[storage.clock].at(slew_ps, 0) +
                             catalog.library->switching_fj(
                                 cell.inputs[storage.clock].mean_capacitance_ff() + wire_cap_ff));
    register_delay_ps = flip_flop.delay_ps[0] + technology_tuning.setup_gates * gate_delay_ps;
    inverter_ff = inverter.pin_ff;
    fj_per_um2 = (2 * nand.pin_fj + nand.output_fj[0]) * technology_tuning.typical_toggles /
                 std::max(nand.area_um2, least_divisor);
}

double Technology::area_weight(Goal goal) const {
    return fj_per_um2 * (goal == Goal::area ? technology_tuning.area_goal_weight
                                            : technology_tuning.other_goal_weight);
}

} // namespace flmagen
