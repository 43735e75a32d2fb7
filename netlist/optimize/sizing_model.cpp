#include "netlist/optimize/sizing_model.hpp"

#include <algorithm>
#include <utility>

namespace flmagen::sizing {
namespace {

using liberty::Cell;
using liberty::Summary;

} // namespace

Model::Model(Netlist unsized, const liberty::Catalog& cells, const Environment& world,
             SizingRequest request)
    : editor(std::move(unsized)), timer(editor, world), catalog(cells), environment(world),
      gate_delay_ps(catalog.gate_delay_ps()), gate_fj(catalog.gate_fj()), nets(netlist.nets()),
      instances(netlist.instances.size()), output_prices(all_bits(netlist.outputs).size()),
      area_weight_(request.area_weight) {
    for (NetId net = 0; net < netlist.nets(); ++net) nets[net].toggles = request.toggles[net];
    port_driver_.cell = environment.flip_flop.cell;
    port_driver_.inputs.assign(port_driver_.cell->inputs.size(), 0);
    port_state_.share[environment.flip_flop.output][environment.flip_flop.clock] = 1;
}

const SharedGrid& Model::summary(const Cell& cell) {
    if (std::exchange(last_cell_, &cell) != &cell)
        last_summary_ = &summaries_.try_emplace(&cell, cell).first->second;
    return *last_summary_;
}

const std::vector<const Cell*>& Model::sizes_of(const Cell& cell) {
    const auto [sizes, fresh] = sizes_.try_emplace(&cell);
    if (fresh) sizes->second = catalog.sizes_of(cell);
    return sizes->second;
}

double Model::pin_ff(const Cell& cell, std::size_t pin) const {
    return cell.inputs[pin].mean_capacitance_ff() + environment.wires.per_pin_ff;
}

OutputStates Model::outputs_of(const Instance& instance) const {
    OutputStates outputs;
    for (std::size_t o = 0; o < instance.outputs.size(); ++o)
        outputs[o] = nets[instance.outputs[o]];
    return outputs;
}

double Model::delay_price_at(PinRef pin) const {
    const Instance& instance = netlist.instances[pin.instance];
    if (instance.cell->stores() || instance.outputs.empty())
        return instances[pin.instance].setup_price;
    double price = 0;
    for (std::size_t o = 0; o < instance.outputs.size(); ++o)
        price += instances[pin.instance].share[o][pin.pin] * nets[instance.outputs[o]].delay_price;
    return price;
}

double Model::excess_fj(double value, double limit) const {
    return limit > 0 ? effort.excess_gates * gate_fj *
                           std::max(0.0, value / limit - effort.free_share_of_limit)
                     : 0;
}

double Model::drive_cost(const Cell& cell, std::span<const NetId> inputs, const PinPrices& share,
                         const OutputStates& outputs) {
    const SharedGrid& tables = summary(cell);
    const bool stores = cell.stores();
    std::array<liberty::Interval, liberty::max_inputs> slews;
    std::array<double, liberty::max_inputs> toggles;
    double all_toggles = nearly_zero;
    for (std::size_t i = 0; i < inputs.size(); ++i) {
        const bool clock = stores && cell.is_clock_pin(i);
        slews[i] = liberty::locate(tables.slews_ps,
                                   clock ? environment.clock_slew_ps : nets[inputs[i]].slew_ps);
        toggles[i] = stores ? double{clock ? 1.0 : 0.0} : nets[inputs[i]].toggles;
        all_toggles += toggles[i];
    }
    double cost = area_weight_ * cell.area_um2 +
                  fj_per_pw_ps * tables.leakage_pw *
                      std::min(environment.period_ps, effort.longest_leak_gates * gate_delay_ps);
    double idle = 1;
    for (std::size_t o = 0; o < cell.outputs.size(); ++o) {
        const NetState& net = outputs[o];
        const liberty::Interval load = liberty::locate(tables.loads_ff[o], net.load_ff);
        double slew_ps = 0;
        for (std::size_t i = 0; i < inputs.size(); ++i) {
            const Summary::Path& path = tables.paths[o][i];
            if (stores && !cell.is_clock_pin(i)) continue;
            if (share[o][i] * net.delay_price > 0)
                cost += share[o][i] * net.delay_price * path.delay_ps.at(slews[i], load);
            cost += net.toggles * toggles[i] / all_toggles * path.energy_fj.at(slews[i], load);
            slew_ps = std::max(slew_ps, path.slew_ps.at(slews[i], load));
        }
        cost += net.slew_price * slew_ps + excess_fj(slew_ps, net.slew_limit_ps) +
                excess_fj(net.load_ff, cell.outputs[o].max_load_ff);
        idle -= net.toggles / all_toggles;
    }
    for (std::size_t i = 0; i < inputs.size(); ++i)
        cost += nets[inputs[i]].toggles * (stores ? 1 : std::max(idle, 0.0)) *
                tables.idle_energy_fj[i].at(slews[i], liberty::Interval{});
    return cost;
}

double Model::net_cost(NetId net, const NetState& state) {
    const double switching_fj = state.toggles * netlist.library->switching_fj(state.load_ff);
    const auto& driver = editor.driver(net);
    const Instance& instance = driver ? netlist.instances[driver->instance] : port_driver_;
    OutputStates outputs = outputs_of(instance);
    outputs[driver ? driver->pin : environment.flip_flop.output] = state;
    return switching_fj + drive_cost(*instance.cell, instance.inputs,
                                     (driver ? instances[driver->instance] : port_state_).share,
                                     outputs);
}

} // namespace flmagen::sizing
