// Updates the Lagrange multipliers. Each endpoint's price for delay is scaled up while it fails
// timing, and down while it has slack. Prices then propagate backwards: a cell divides its output's
// price among its inputs, giving most to the latest, and a net's price is the sum over its readers.
// The prices of slew and load are finite differences of the readers' and the driver's costs.
#include "netlist/optimize/sizing_prices.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace flmagen::sizing {
namespace {

constexpr double clock_toggles = 2;         ///< Per cycle.
constexpr double least_load_step_ff = 1e-6; ///< For a library whose pins have no capacitance.

double next_price(const Model& model, double price, double slack_ps) {
    const double unit = model.gate_fj / model.gate_delay_ps;
    const double lateness = effort.slack_margin - slack_ps / model.environment.period_ps;
    if (lateness > 0)
        return std::min(effort.highest_price * unit,
                        std::max(price, effort.starting_price * unit) *
                            std::min(effort.most_rise,
                                     effort.least_rise + effort.rise_per_lateness * lateness));
    return price * std::max(effort.most_fall, 1 + effort.fall_per_slack * lateness);
}

/// Moves each output's price towards the inputs that arrive last.
void share_out(Model& model, std::uint32_t index, const std::vector<NetTiming>& timing) {
    const Instance& instance = model.netlist.instances[index];
    for (std::size_t o = 0; o < instance.outputs.size() && !instance.inputs.empty(); ++o) {
        auto& share = model.instances[index].share[o];
        if (instance.cell->stores()) {
            share[instance.cell->clock_pin()] = 1;
            continue;
        }
        std::array<double, liberty::max_inputs> arrivals{};
        const std::span arrival_ps = std::span(arrivals).first(instance.inputs.size());
        for (std::size_t i = 0; i < instance.inputs.size(); ++i)
            arrival_ps[i] = timing[instance.inputs[i]].latest_ps() +
                            model.summary(*instance.cell)
                                .paths[o][i]
                                .delay_ps.at(model.nets[instance.inputs[i]].slew_ps,
                                             model.nets[instance.outputs[o]].load_ff);
        const double last_ps = std::ranges::max(arrival_ps);
        for (std::size_t i = 0; i < arrival_ps.size(); ++i)
            share[i] = (share[i] + effort.share_revival) *
                       std::exp(std::max(effort.least_share_exponent,
                                         (arrival_ps[i] - last_ps) /
                                             (effort.share_decay_gates * model.gate_delay_ps)));
        const double sum = std::accumulate(share.begin(), share.end(), 0.0);
        for (double& part : share) part /= sum;
    }
}

void price_endpoints(Model& model, const std::vector<optimize::CellId>& order) {
    const std::vector<NetId> outputs = all_bits(model.netlist.outputs);
    for (std::size_t i = 0; i < outputs.size(); ++i) {
        model.output_prices[i] =
            next_price(model, model.output_prices[i], model.timer.slacks_ps()[i]);
        model.nets[outputs[i]].delay_price += model.output_prices[i];
    }
    for (const optimize::CellId index : order) {
        const Instance& instance = model.netlist.instances[index];
        if (!instance.is_clocked()) continue;
        model.instances[index].setup_price =
            next_price(model, model.instances[index].setup_price, model.timer.slack_ps_at(index));
        for (std::size_t i = 0; i < instance.inputs.size(); ++i)
            if (!instance.cell->is_clock_pin(i))
                model.nets[instance.inputs[i]].delay_price += model.instances[index].setup_price;
    }
}

} // namespace

double set_prices(Model& model, const std::vector<optimize::CellId>& order) {
    const std::vector<NetTiming>& timing = model.timer.nets();
    double cost = 0;
    for (NetId net = 0; net < model.netlist.nets(); ++net) {
        const NetTiming& now = timing[net];
        model.nets[net] = {model.nets[net].toggles, (now.load_ff[0] + now.load_ff[1]) / 2,
                           (now.slew_ps[0] + now.slew_ps[1]) / 2, model.timer.slew_limit_ps(net)};
        // The model uses the mean of the rise and fall slews, so scale the limit down to keep the
        // slower edge within it.
        if (model.nets[net].slew_ps > 0)
            model.nets[net].slew_limit_ps *=
                model.nets[net].slew_ps / std::ranges::max(now.slew_ps);
        if (model.editor.carries_clock(net)) model.nets[net].slew_limit_ps = 0;
        cost +=
            model.nets[net].toggles * model.netlist.library->switching_fj(model.nets[net].load_ff);
    }
    for (const optimize::CellId cell : order) {
        const Instance& instance = model.editor[cell];
        cost += model.drive_cost(*instance.cell, instance.inputs, {}, model.outputs_of(instance));
    }
    price_endpoints(model, order);
    for (auto index = order.rbegin(); index != order.rend(); ++index) {
        share_out(model, *index, timing);
        const Instance& instance = model.netlist.instances[*index];
        if (instance.cell->stores() || instance.outputs.empty() || instance.loop_pins != 0)
            continue;
        InstanceState& state = model.instances[*index];
        const OutputStates outputs = model.outputs_of(instance);
        const double now = model.drive_cost(*instance.cell, instance.inputs, state.share, outputs);
        for (std::uint32_t i = 0; i < instance.inputs.size(); ++i) {
            NetState& net = model.nets[instance.inputs[i]];
            const double slew_ps = std::exchange(net.slew_ps, net.slew_ps + model.gate_delay_ps);
            state.slew_price[i] = std::max(0.0, model.drive_cost(*instance.cell, instance.inputs,
                                                                 state.share, outputs) -
                                                    now) /
                                  model.gate_delay_ps;
            net.slew_ps = slew_ps;
            net.slew_price += state.slew_price[i];
            net.delay_price += model.delay_price_at({*index, i});
        }
    }
    const double step_ff = model.pin_ff(*model.catalog.inverters.front(), 0) + least_load_step_ff;
    for (NetId net = first_net; net < model.netlist.nets(); ++net) {
        NetState heavier = model.nets[net];
        heavier.load_ff += step_ff;
        if (model.editor.carries_clock(net))
            model.nets[net].load_price = model.netlist.library->switching_fj(clock_toggles);
        else if (!model.editor.readers(net).empty())
            model.nets[net].load_price =
                (model.net_cost(net, heavier) - model.net_cost(net, model.nets[net])) / step_ff;
    }
    return cost;
}

} // namespace flmagen::sizing
