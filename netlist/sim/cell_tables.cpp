#include "netlist/sim/cell_tables.hpp"

#include "base/error.hpp"
#include "netlist/graph/algorithms.hpp"

#include <algorithm>
#include <cmath>

namespace flmagen {
namespace {

using liberty::Cell;

/// The arcs of the pin whose condition holds, or else those with none, or else any of the pin's.
/// The output's other arcs are the last resort, since no gate is instant.
std::vector<const liberty::Table*> delay_tables(const liberty::Pin& output, int pin, int edge,
                                                int output_edge, std::uint32_t values) {
    std::array<std::vector<const liberty::Table*>, 4> ranks;
    for (const liberty::Arc& arc : output.arcs) {
        if (arc.delay_ps[output_edge].empty()) continue;
        const bool fits = arc.from == pin && arc.carries(edge, output_edge);
        ranks[!fits              ? 3
              : arc.when.empty() ? 1
              : arc.when(values) ? 0
                                 : 2]
            .push_back(&arc.delay_ps[output_edge]);
    }
    for (const auto& rank : ranks)
        if (!rank.empty()) return rank;
    return {};
}

Quanta to_quanta(double energy_fj) {
    if (!(std::abs(energy_fj) < 1e6))
        throw InputError("a cell spends {:g} fJ on one transition, past the limit of 1 nJ; check "
                         "the library's units",
                         energy_fj);
    return std::llround(energy_fj * quanta_per_fj);
}

double energy_at(const CellBehavior::EnergyTables& tables, double slew_ps, double load_ff) {
    double sum_fj = 0;
    for (const auto& [table, weight] : tables) sum_fj += weight * table->at(slew_ps, load_ff);
    return sum_fj;
}

std::vector<std::vector<std::uint32_t>> group_loops(const Netlist& netlist,
                                                    const Connectivity& wiring) {
    std::vector<Edge> edges;
    for (NetId net = first_net; net < netlist.nets(); ++net)
        for (const PinRef reader : wiring.readers[net])
            if (const auto& driver = wiring.driver[net])
                edges.emplace_back(driver->instance, reader.instance);
    auto groups = components_in_order(static_cast<std::uint32_t>(netlist.instances.size()), edges);
    // Within a loop the cells are ranked: clock first, then storage, then logic in its order.
    std::vector<std::pair<int, std::size_t>> rank(netlist.instances.size());
    for (std::size_t place = 0; place < wiring.order.size(); ++place) {
        const Instance& instance = netlist.instances[wiring.order[place]];
        const bool clock = wiring.drives_clock(instance);
        rank[wiring.order[place]] = {clock ? 0 : instance.cell->stores() ? 1 : 2, place};
    }
    for (auto& group : groups)
        std::ranges::sort(group, {}, [&](std::uint32_t index) { return rank[index]; });
    return groups;
}

} // namespace

Tick to_ticks(double time_ps) {
    return static_cast<Tick>(std::llround(std::clamp(time_ps * ticks_per_ps, 0.0, 1e18)));
}

CellBehavior::CellBehavior(const Cell& cell) {
    const int inputs = static_cast<int>(cell.inputs.size());
    const std::uint32_t patterns = 1U << inputs;
    std::map<Outcome, std::uint16_t> known;
    for (std::uint32_t state = 0; state < (cell.stores() ? 2 * patterns : patterns); ++state) {
        const std::uint32_t bits = state % patterns;
        const std::uint32_t before = cell.variables(bits, state >= patterns);
        outputs.push_back(before >> liberty::first_output_variable & 3);
        leakage_pw.push_back(static_cast<float>(cell.leakage_pw(before)));
        for (int pin = 0; pin < inputs; ++pin) {
            const std::uint32_t next = bits ^ 1U << pin;
            const bool stored = cell.next_stored(bits, next, state >= patterns);
            const std::uint32_t after = cell.variables(next, stored);
            const std::uint32_t flips = (before ^ after) >> liberty::first_output_variable & 3;
            Outcome outcome;
            outcome.pin = pin;
            outcome.edge = next > bits ? liberty::rise : liberty::fall;
            // A condition sees the toggled pin's new level, and the outputs as they were.
            const std::uint32_t values = before ^ 1U << pin;
            outcome.own = Cell::energy_tables(cell.inputs[pin], -1, outcome.edge, values);
            for (std::size_t o = 0; o < cell.outputs.size(); ++o) {
                if ((flips >> o & 1) == 0) continue;
                const int edge = outcome.output_edge[o] =
                    static_cast<int>(after >> (liberty::first_output_variable + o) & 1);
                outcome.delays[o] = delay_tables(cell.outputs[o], pin, outcome.edge, edge, values);
                outcome.energies[o] = Cell::energy_tables(cell.outputs[o], pin, edge, values);
            }
            const auto [entry, added] =
                known.emplace(outcome, static_cast<std::uint16_t>(outcomes.size()));
            if (added) outcomes.push_back(outcome);
            moves.push_back({static_cast<std::uint16_t>(next + (stored ? patterns : 0)),
                             entry->second,
                             {static_cast<std::int16_t>(-static_cast<int>(flips & 1)),
                              static_cast<std::int16_t>(-static_cast<int>(flips >> 1))},
                             0});
        }
    }
    for (std::size_t i = 0; i < moves.size(); ++i)
        moves[i].more_leakage_pw = double{leakage_pw[moves[i].next_state]} - leakage_pw[i / inputs];
}

CellTables::CellTables(const Netlist& netlist, const Environment& environment)
    : netlist(netlist), wiring(netlist), timing(analyze(netlist, wiring, environment)),
      groups(group_loops(netlist, wiring)) {
    for (const NetTiming& net : timing)
        swing_ticks.push_back(to_ticks(netlist.library->thresholds.full_swing_ps(net.slew_ps)));
    for (const Instance& instance : netlist.instances) {
        const Cell& cell = *instance.cell;
        behavior.push_back(&behaviors.try_emplace(&cell, cell).first->second);
        first_outcome.push_back(static_cast<std::uint32_t>(prices.size()));
        for (const CellBehavior::Outcome& outcome : behavior.back()->outcomes) {
            const double slew_ps = timing[instance.inputs[outcome.pin]].slew_ps[outcome.edge];
            const double first_load_ff =
                instance.outputs.empty() ? 0 : timing[instance.outputs[0]].switched_ff();
            const double own_fj = energy_at(outcome.own, slew_ps, first_load_ff);
            const auto moving =
                std::ranges::count_if(outcome.output_edge, [](int edge) { return edge >= 0; });
            // A clock pin's own tables stand for the cell's inner clock, which runs in any case.
            const bool clock = cell.is_clock_pin(outcome.pin);
            PricedOutcome& price = prices.emplace_back();
            (clock ? price.clock : price.own) = to_quanta(own_fj);
            Delays& delay = delays.emplace_back();
            Delays& zero_delay = zero_delays.emplace_back();
            for (std::size_t o = 0; o < instance.outputs.size(); ++o) {
                if (outcome.output_edge[o] < 0) continue;
                const double load_ff = timing[instance.outputs[o]].load_ff[outcome.output_edge[o]];
                price.output[o] = to_quanta(energy_at(outcome.energies[o], slew_ps, load_ff)) -
                                  price.own / moving;
                if (wiring.carries_clock[instance.outputs[o]]) continue;
                double delay_ps = 0;
                for (const liberty::Table* table : outcome.delays[o])
                    delay_ps = std::max(delay_ps, table->at(slew_ps, load_ff));
                delay[o] =
                    static_cast<std::uint32_t>(std::clamp<Tick>(to_ticks(delay_ps), 1, 0xffffffff));
                zero_delay[o] = clock ? 1 : 0;
            }
        }
    }
    first_outcome.push_back(static_cast<std::uint32_t>(prices.size()));
}

Tick CellTables::input_delay(NetId net, int edge) const {
    return wiring.carries_clock[net] ? 0
                                     : std::max<Tick>(1, to_ticks(timing[net].arrival_ps[edge]));
}

} // namespace flmagen
