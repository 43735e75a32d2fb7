#include "netlist/activity/counted.hpp"

#include <algorithm>

namespace flmagen {
namespace {

/// Each input's toggles are divided among the cell's states by their probabilities. That predicts a
/// number of toggles for each output. The output's energy is then scaled by the ratio of the file's
/// toggle count to the predicted one.
void estimate_instance(const CellTables& tables, std::uint32_t index, const NetSources& sources,
                       Activity& activity) {
    const Instance& instance = tables.netlist.instances[index];
    const CellBehavior& behavior = *tables.behavior[index];
    const std::size_t inputs = instance.inputs.size();
    const auto chance = [&](NetId net, bool level) {
        const double high =
            net < first_net ? net
                            : std::clamp(activity.high_ps[net] / activity.duration_ps, 0.0, 1.0);
        return level ? high : 1 - high;
    };
    std::array<double, liberty::max_outputs> moves{};
    std::array<double, liberty::max_outputs> moved_fj{};
    double time_off = 0; // the fraction of the time in which this cell does not drive its bus
    for (std::size_t state = 0; state < behavior.outputs.size(); ++state) {
        // The state's probability, if the pin `skipped` is taken to be high half of the time.
        const auto chance_but_for = [&](std::size_t skipped) {
            double product = 1;
            if (instance.cell->stores() || !behavior.driven.empty())
                product = instance.cell->kind == liberty::Cell::Kind::clock_gate ||
                                  instance.outputs.empty()
                              ? 0.5
                              : chance(instance.outputs[0], (behavior.outputs[state] & 1) != 0);
            for (std::size_t i = 0; i < inputs; ++i)
                product *= i == skipped ? 0.5 : chance(instance.inputs[i], (state >> i & 1) != 0);
            return product;
        };
        const double state_chance = chance_but_for(inputs);
        if (!behavior.driven.empty() && !behavior.driven[state] &&
            tables.wiring.buses.contains(instance.outputs[0]))
            time_off += state_chance;
        activity.leakage_fj[index] +=
            fj_per_pw_ps * state_chance * behavior.leakage_pw[state] * activity.duration_ps;
        for (std::size_t pin = 0; pin < inputs; ++pin) {
            const CellBehavior::Move move = behavior.moves[state * inputs + pin];
            const PricedOutcome& price = tables.prices[tables.first_outcome[index] + move.outcome];
            const double events =
                chance_but_for(pin) * static_cast<double>(activity.toggles[instance.inputs[pin]]);
            const auto spent_fj = [&](Quanta each) {
                return events * static_cast<double>(each) / quanta_per_fj;
            };
            activity.internal_fj[index] += spent_fj(price.own);
            activity.clock_pin_fj[index] += spent_fj(price.clock);
            for (std::size_t o = 0; o < instance.outputs.size(); ++o) {
                moves[o] += move.flips[o] != 0 ? events : 0;
                moved_fj[o] += spent_fj(price.output[o]);
            }
        }
    }
    for (std::size_t o = 0; o < instance.outputs.size(); ++o) {
        const NetId net = instance.outputs[o];
        if (moves[o] > 0)
            activity.internal_fj[index] +=
                moved_fj[o] * (1 - time_off) *
                (sources.source[net] ? static_cast<double>(activity.toggles[net]) / moves[o] : 1);
    }
}

} // namespace

Activity activity_from_counts(const CellTables& tables, const Saif& saif,
                              const NetSources& sources) {
    Activity activity(tables.netlist);
    activity.duration_ps = saif.duration_ps;
    for (NetId net = first_net; net < tables.netlist.nets(); ++net)
        if (const auto& source = sources.source[net]) {
            activity.toggles[net] = saif.counts[*source].toggles;
            activity.swings[net] =
                saif.counts[*source].swings.value_or(static_cast<double>(activity.toggles[net]));
            activity.high_ps[net] = saif.counts[*source].high_ps;
        }
    for (std::uint32_t index = 0; index < tables.netlist.instances.size(); ++index)
        estimate_instance(tables, index, sources, activity);
    return activity;
}

} // namespace flmagen
