#include "flows/library/cautions.hpp"

#include "base/text.hpp"
#include "liberty/audit.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace flmagen {
namespace {

using UsedCells = std::vector<const liberty::Cell*>;

std::string shown_name(const liberty::Cell& cell) {
    return quote(cell.whole.empty() ? cell.name : cell.whole);
}

std::string caution_of_ignored(const UsedCells& cells, bool has_wires) {
    constexpr std::size_t most_named = 40;
    std::map<std::string, std::set<std::string>> users;
    std::set<std::string> all;
    for (const liberty::Cell* cell : cells) {
        all.insert(shown_name(*cell));
        for (const std::string& what : cell->ignored)
            if (!has_wires || what != liberty::wire_load_attribute)
                users[what].insert(shown_name(*cell));
    }
    std::vector<std::string> items;
    items.reserve(users.size());
    for (const auto& [what, names] : users)
        items.push_back(quote(what) +
                        (names.size() > 1 && names == all
                             ? ""
                             : " in " + *names.begin() + (names.size() > 1 ? " and others" : "")));
    if (items.size() > most_named) {
        items.resize(most_named);
        items.emplace_back("and more");
    }
    return items.empty() ? ""
                         : "the figures leave out what the library says under " + join(items, ", ");
}

bool is_inverter_cell(const liberty::Cell& cell) {
    return cell.is_plain() && !cell.stores() && cell.inputs.size() == 1 &&
           cell.outputs.size() == 1 && liberty::truth_of(cell) == liberty::inverter_truth;
}

/// Checks that the areas are plausible. A strong inverter may be larger than a flip-flop, but an
/// inverter whose input capacitance is close to the weakest one's should not be.
std::string caution_of_areas(const UsedCells& cells, const liberty::Library& library,
                             const liberty::Cell& flip_flop) {
    constexpr double weak_ratio = 2;
    const liberty::Cell* weakest = nullptr;
    const auto load_ff = [](const liberty::Cell* cell) {
        return cell->inputs[0].mean_capacitance_ff();
    };
    for (const auto& [name, cell] : library.cells)
        if (is_inverter_cell(cell) && (weakest == nullptr || load_ff(&cell) < load_ff(weakest)))
            weakest = &cell;
    const auto compared = [](const liberty::Cell& inverter, const liberty::Cell& storage) {
        return fmt::format("the library's areas cannot be right: the inverter {} has {:g} um2, and "
                           "the register {} only {:g}",
                           shown_name(inverter), inverter.area_um2, shown_name(storage),
                           storage.area_um2);
    };
    for (const liberty::Cell* cell : cells) {
        if (cell->part != 0 || cell->inputs.empty() || cell->outputs.empty() || weakest == nullptr)
            continue;
        if (cell->area_um2 == 0)
            return fmt::format(
                "the library gives the cell {} no area, so the design's area is too small",
                shown_name(*cell));
        if (is_inverter_cell(*cell) && load_ff(cell) <= weak_ratio * load_ff(weakest) &&
            cell->area_um2 > flip_flop.area_um2)
            return compared(*cell, flip_flop);
        if (cell->stores() && cell->area_um2 < weakest->area_um2) return compared(*weakest, *cell);
    }
    return "";
}

std::string caution_of_period(const UsedCells& cells, double period_ps) {
    const auto slowest = std::ranges::max_element(cells, {}, &liberty::Cell::shortest_period_ps);
    if (slowest == cells.end() || (*slowest)->shortest_period_ps <= period_ps) return "";
    return fmt::format("the cell {} needs a clock period of {:.4g} ps, by its min_period or "
                       "min_pulse_width, and gets {:.4g}",
                       shown_name(**slowest), (*slowest)->shortest_period_ps, period_ps);
}

/// With an ideal clock, no path is shorter than the fastest clock-to-output delay, so only a hold
/// time longer than that can be violated.
std::string caution_of_hold(const UsedCells& cells, const Environment& environment) {
    std::vector<const liberty::Arc*> launches = {&environment.launch()};
    for (const liberty::Cell* cell : cells)
        for (const liberty::Pin& output : cell->outputs)
            for (const liberty::Arc& arc : output.arcs)
                if (arc.type == liberty::Arc::Type::rising_edge ||
                    arc.type == liberty::Arc::Type::falling_edge)
                    launches.push_back(&arc);
    double quickest_ps = environment.period_ps;
    for (const liberty::Arc* arc : launches)
        for (const liberty::Table& delay_ps : arc->delay_ps)
            if (!delay_ps.empty())
                quickest_ps = std::min(quickest_ps,
                                       delay_ps.at(environment.clock_slew_ps, delay_ps.columns[0]));
    const auto longest = std::ranges::max_element(cells, {}, &liberty::Cell::hold_ps);
    if (longest == cells.end() || (*longest)->hold_ps <= std::max(0.0, quickest_ps)) return "";
    return fmt::format("hold and removal times are not checked, and the cell {} needs {:.3g} ps, "
                       "while a register's output may change after {:.3g} ps",
                       shown_name(**longest), (*longest)->hold_ps, quickest_ps);
}

/// One warning for each macro that has no power tables, or that was characterized at another
/// corner.
std::set<std::string> cautions_of_macros(const UsedCells& cells, const liberty::Library& library) {
    const auto spends = [](const liberty::Pin& pin) {
        for (const liberty::Power& power : pin.powers)
            for (const liberty::Table& energy_fj : power.energy_fj)
                if (std::ranges::any_of(energy_fj.values, [](float fj) { return fj != 0; }))
                    return true;
        return false;
    };
    const auto is_powered = [&](const liberty::Cell& part) {
        return std::ranges::any_of(part.inputs, spends) ||
               std::ranges::any_of(part.outputs, spends);
    };
    std::set<std::string> cautions;
    for (const liberty::Cell* cell : cells) {
        if (cell->part != 0) continue;
        if (!cell->other_corner.empty())
            cautions.insert(fmt::format("the cell {} has the figures of another corner ({}) than "
                                        "the standard cells ({} V, {} C)",
                                        shown_name(*cell), cell->other_corner, library.voltage_v,
                                        library.temperature_c));
        if (cell->kind == liberty::Cell::Kind::macro &&
            std::ranges::none_of(library.find(cell->whole)->parts, is_powered))
            cautions.insert(fmt::format("the library has no power tables for the macro {}, so the "
                                        "figures leave out the energy inside it",
                                        shown_name(*cell)));
    }
    return cautions;
}

} // namespace

std::vector<std::string> library_cautions(const Netlist& netlist, const Environment& environment,
                                          bool synthesized) {
    const UsedCells cells = netlist.cells();
    std::vector<std::string> cautions = {
        caution_of_ignored(cells, environment.wires.source != Wires::Source::none),
        caution_of_areas(cells, *netlist.library, *environment.flip_flop.cell),
        caution_of_period(cells, environment.period_ps), caution_of_hold(cells, environment)};
    if (const std::string faulty = liberty::cells_left_out(*netlist.library, true);
        synthesized && !faulty.empty())
        cautions.push_back("the library has faulty cells, which synthesis cannot use. " + faulty);
    std::ranges::copy(cautions_of_macros(cells, *netlist.library), std::back_inserter(cautions));
    if (environment.has_ideal_ports)
        cautions.emplace_back("the library has no flip-flop to put on the ports, so the inputs are "
                              "ideal and the outputs have no load unless an SDC file gives one");
    std::erase(cautions, "");
    return cautions;
}

} // namespace flmagen
