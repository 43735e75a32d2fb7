#include "netlist/sim/cell_tables.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "netlist/graph/algorithms.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace flmagen {
namespace {

using liberty::Cell;

/// The delay tables for a transition. The pin's arcs whose `when` condition holds are preferred,
/// then its unconditional arcs, and then its other arcs. The output's remaining arcs are the last
/// resort, since no gate has zero delay.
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

Quanta to_quanta(double energy_fj, const Cell& cell, const liberty::Pin& pin) {
    if (!(std::abs(energy_fj) < liberty::most_transition_fj))
        throw InputError("the pin {} of the cell {} spends {:g} fJ on one transition at its load, "
                         "past the limit of 1 nJ; check the library's units",
                         quote(pin.name), quote(cell.whole.empty() ? cell.name : cell.whole),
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
    // The drivers of a bus share its level, so they form a loop.
    for (const auto& [net, drivers] : wiring.buses)
        for (std::size_t i = 0; i < drivers.size(); ++i)
            edges.emplace_back(drivers[i], drivers[(i + 1) % drivers.size()]);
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

/// For each clock net, the most clock dividers on a path from an input to it. Data nets get one
/// more than the largest of these.
std::vector<std::uint32_t> lags_of(const Netlist& netlist, const Connectivity& wiring) {
    std::vector<std::uint32_t> lags(netlist.nets());
    const std::size_t dividers = wiring.clocks.size() - netlist.clock_nets().size();
    // Each pass settles one more level of dividers. The passes are bounded, since dividers that
    // clock each other never settle.
    bool changed = true;
    for (std::size_t pass = 0; pass < dividers + 1 && std::exchange(changed, false); ++pass)
        for (const std::uint32_t index : wiring.order) {
            const Instance& instance = netlist.instances[index];
            const Cell& cell = *instance.cell;
            const std::uint32_t own = cell.stores() && cell.kind != Cell::Kind::clock_gate ? 1 : 0;
            for (const NetId net : instance.outputs)
                for (std::size_t i = 0; wiring.carries_clock[net] && i < instance.inputs.size();
                     ++i)
                    if ((!cell.stores() || cell.is_clock_pin(i)) &&
                        lags[net] < lags[instance.inputs[i]] + own) {
                        lags[net] = lags[instance.inputs[i]] + own;
                        changed = true;
                    }
        }
    const std::uint32_t of_data = 1 + std::ranges::max(lags);
    for (NetId net = 0; net < netlist.nets(); ++net)
        if (!wiring.carries_clock[net]) lags[net] = of_data;
    return lags;
}

CellTables::MacroDelay delay_of_macro(const CellTables& tables, const Instance& part,
                                      const std::vector<NetId>& ports) {
    using Type = liberty::Arc::Type;
    const Connectivity& wiring = tables.wiring;
    CellTables::MacroDelay delay;
    NetId clock = wiring.clocks.empty() ? 0 : wiring.clocks[0];
    for (const liberty::Arc& arc : part.cell->outputs[0].arcs) {
        if (arc.from >= liberty::first_output_variable) continue;
        const NetId from = part.inputs[arc.from];
        for (const int edge : {liberty::fall, liberty::rise})
            delay.ticks[edge] = std::max(
                delay.ticks[edge],
                to_ticks(arc.delay_ps[edge].at(std::ranges::max(tables.timing[from].slew_ps),
                                               tables.timing[part.outputs[0]].load_ff[edge])));
        if ((arc.type != Type::rising_edge && arc.type != Type::falling_edge) ||
            !wiring.carries_clock[from])
            continue;
        clock = wiring.clocks[wiring.clock_of[from]];
        delay.on_rising_edge = arc.type == Type::rising_edge;
        for (auto driver = wiring.driver[from]; driver;) {
            const Instance& before = tables.netlist.instances[driver->instance];
            if (before.inputs.size() != 1 || before.loop_pins != 0) break;
            delay.on_rising_edge ^= before.cell->outputs[driver->pin].function(0);
            driver = wiring.driver[before.inputs[0]];
        }
    }
    if (const auto port = std::ranges::find(ports, clock); port != ports.end())
        delay.clock = port - ports.begin();
    return delay;
}

} // namespace

Tick to_ticks(double time_ps) {
    return static_cast<Tick>(std::llround(std::clamp(time_ps * ticks_per_ps, 0.0, 1e18)));
}

CellBehavior::CellBehavior(const Cell& cell) {
    const int inputs = static_cast<int>(cell.inputs.size());
    const std::uint32_t patterns = 1U << inputs;
    std::map<Outcome, std::uint16_t> known;
    const bool floats = cell.has_three_state();
    const auto values_in = [&](std::uint32_t bits, bool stored) {
        const std::uint32_t values = cell.variables(bits, stored);
        constexpr std::uint32_t output = 1U << liberty::first_output_variable;
        return floats ? (values & ~output) | (stored ? output : 0) : values;
    };
    const auto drives = [&](std::uint32_t bits) {
        return cell.outputs[0].three_state(bits) ? std::nullopt
                                                 : std::optional(cell.outputs[0].function(bits));
    };
    for (std::uint32_t state = 0; state < (cell.stores() || floats ? 2 * patterns : patterns);
         ++state) {
        const std::uint32_t bits = state % patterns;
        const std::uint32_t before = values_in(bits, state >= patterns);
        if (floats) driven.push_back(drives(bits));
        outputs.push_back(before >> liberty::first_output_variable & 3);
        leakage_pw.push_back(
            static_cast<float>(cell.leakage_pw(cell.variables(bits, state >= patterns))));
        for (int pin = 0; pin < inputs; ++pin) {
            const std::uint32_t next = bits ^ 1U << pin;
            const bool stored = floats ? drives(next).value_or(state >= patterns)
                                       : cell.next_stored(bits, next, state >= patterns);
            const std::uint32_t after = values_in(next, stored);
            const std::uint32_t flips = (before ^ after) >> liberty::first_output_variable & 3;
            Outcome outcome;
            outcome.pin = pin;
            outcome.edge = next > bits ? liberty::rise : liberty::fall;
            // A `when` condition sees the toggled pin's new level, and the outputs' old levels.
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
            if (const int edge = outcome.output_edge[0]; edge >= 0)
                outcome_of_edge[edge] = entry->second;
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

CellTables::CellTables(const Netlist& netlist, const Environment& environment, Behaviors known)
    : netlist(netlist), wiring(netlist), timing(analyze(netlist, wiring, environment)),
      behaviors(std::move(known)), behavior(netlist.instances.size()),
      first_outcome(netlist.instances.size()), slowdown(environment.slowdown),
      groups(group_loops(netlist, wiring)), lags_(lags_of(netlist, wiring)) {
    data_lag = lags_[0];
    const std::vector<NetId> ports = simulated_bits(netlist);
    for (const auto [hidden, output] : recorded_nets(netlist))
        macro_delays[hidden] = delay_of_macro(
            *this, netlist.instances[wiring.driver[output].value_or(PinRef()).instance], ports);
    for (const NetId net : netlist.clock_nets()) {
        const Clock* listed = environment.clock_on(netlist, net);
        clock_inputs[std::ranges::find(ports, net) - ports.begin()] =
            listed != nullptr ? *listed : Clock{};
    }
    for (const NetTiming& net : timing)
        swing_ticks.push_back(to_ticks(netlist.library->thresholds.full_swing_ps(net.slew_ps)));
    for (std::uint32_t index = 0; index < netlist.instances.size(); ++index) price(index, timing);
}

void CellTables::price(std::uint32_t index, const std::vector<NetTiming>& nets) {
    const Instance& instance = netlist.instances[index];
    const Cell& cell = *instance.cell;
    behavior[index] = &behaviors.try_emplace(&cell, cell).first->second;
    first_outcome[index] = static_cast<std::uint32_t>(prices.size());
    for (const CellBehavior::Outcome& outcome : behavior[index]->outcomes) {
        const double slew_ps = nets[instance.inputs[outcome.pin]].slew_ps[outcome.edge];
        const double first_load_ff =
            instance.outputs.empty() ? 0 : nets[instance.outputs[0]].switched_ff();
        const double own_fj = energy_at(outcome.own, slew_ps, first_load_ff);
        const auto moving =
            std::ranges::count_if(outcome.output_edge, [](int edge) { return edge >= 0; });
        // A clock pin's own tables stand for the cell's internal clock nodes, which switch whether
        // or not an output does.
        const bool clock = cell.is_clock_pin(outcome.pin);
        PricedOutcome& priced = prices.emplace_back();
        (clock ? priced.clock : priced.own) = to_quanta(own_fj, cell, cell.inputs[outcome.pin]);
        Delays& delay = delays.emplace_back();
        Delays& zero_delay = zero_delays.emplace_back();
        for (std::size_t o = 0; o < instance.outputs.size(); ++o) {
            if (outcome.output_edge[o] < 0) continue;
            const double load_ff = nets[instance.outputs[o]].load_ff[outcome.output_edge[o]];
            priced.output[o] =
                to_quanta(energy_at(outcome.energies[o], slew_ps, load_ff), cell, cell.outputs[o]) -
                priced.own / moving;
            const std::uint32_t lag = lags_[instance.outputs[o]];
            delay[o] = zero_delay[o] = lag - std::min(lag, lags_[instance.inputs[outcome.pin]]);
            if (wiring.carries_clock[instance.outputs[o]]) continue;
            // A macro's delay is applied when its hidden net is driven; see `macro_delays`.
            if (outcome.pin == cell.recorded_input) continue;
            double delay_ps = 0;
            for (const liberty::Table* table : outcome.delays[o])
                delay_ps = std::max(delay_ps, table->at(slew_ps, load_ff));
            // The extra tick breaks a tie between the two gates of a latch, as mismatch does in
            // silicon. They would otherwise switch each other for ever.
            delay[o] = static_cast<std::uint32_t>(std::clamp<Tick>(
                to_ticks(delay_ps) + (instance.loop_pins != 0 ? 1 : 0), data_lag, 0xffffffff));
            // A register whose clock pin is driven by data still takes one tick at zero delay.
            if (clock) zero_delay[o] = std::max(zero_delay[o], 1U);
        }
    }
}

void CellTables::make_room(std::size_t nets, std::size_t instances) {
    wiring.carries_clock.resize(std::max(nets, wiring.carries_clock.size()));
    swing_ticks.resize(wiring.carries_clock.size());
    lags_.resize(swing_ticks.size(), data_lag);
    behavior.resize(std::max(instances, behavior.size()));
    first_outcome.resize(behavior.size());
}

void CellTables::drop_outcomes_after(std::size_t count) {
    prices.resize(count);
    delays.resize(count);
    zero_delays.resize(count);
}

bool CellTables::is_loop(const std::vector<std::uint32_t>& group) const {
    const Instance& first = netlist.instances[group[0]];
    return group.size() > 1 ||
           std::ranges::find_first_of(first.inputs, first.outputs) != first.inputs.end();
}

Tick CellTables::input_delay(NetId net, int edge) const {
    if (wiring.carries_clock[net]) return 0;
    const auto macro = macro_delays.find(net);
    return std::max<Tick>(data_lag, macro != macro_delays.end()
                                        ? macro->second.ticks[edge]
                                        : to_ticks(timing[net].arrival_ps[edge]));
}

} // namespace flmagen
