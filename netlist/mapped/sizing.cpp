// Lagrangian relaxation: every path has a price for its delay, in energy, which rises while the
// path is late. At fixed prices each choice is local.
#include "netlist/mapped/sizing.hpp"

#include "liberty/summary.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <unordered_map>

namespace flmagen {
namespace {

using liberty::Cell;
using liberty::Summary;
using PinPrices = std::array<std::array<double, liberty::max_inputs>, liberty::max_outputs>;

/// A net as its driver and its readers see it. Prices are in fJ for each cycle.
struct NetState {
    double toggles = 0;
    double load_ff = 0;
    double slew_ps = 0;
    double slew_limit_ps = 0;
    double delay_price = 0; ///< For each ps.
    double slew_price = 0;
    double load_price = 0; ///< For each fF.
};

struct InstanceState {
    PinPrices share{}; ///< Of each output's delay price, by the input that it comes through.
    std::array<double, liberty::max_inputs> slew_price{};
    double setup_price = 0;
    bool removed = false;
};

class Sizer {
public:
    Sizer(Netlist netlist, const liberty::Catalog& catalog, const Environment& environment,
          SizingRequest request)
        : netlist_(std::move(netlist)), catalog_(catalog), environment_(environment),
          area_weight_(request.area_weight), gate_delay_ps_(catalog.gate_delay_ps()),
          gate_fj_(catalog.library->switching_fj(
              4 * catalog.inverters.front()->inputs[0].mean_capacitance_ff())),
          nets_(netlist_.nets()), states_(netlist_.instances.size()),
          output_prices_(all_bits(netlist_.outputs).size()) {
        for (NetId net = 0; net < netlist_.nets(); ++net) nets_[net].toggles = request.toggles[net];
        port_driver_.cell = environment.flip_flop.cell;
        port_driver_.inputs.assign(port_driver_.cell->inputs.size(), 0);
        port_state_.share[environment.flip_flop.output][environment.flip_flop.clock] = 1;
    }

    Netlist run() {
        split_large_fanouts();
        Netlist best = netlist_;
        std::tuple<bool, double, double> best_score(true, 1e300, 0);
        for (int round = 0, stale = 0;
             round < 48 &&
             stale < (std::get<1>(best_score) > 0 || netlist_.instances.size() < 20'000 ? 12 : 4);
             ++round, ++stale) {
            const Connectivity wiring(netlist_);
            const std::vector<NetTiming> timing = analyze(netlist_, wiring, environment_);
            const double cost = set_prices(wiring, timing);
            const std::tuple score(nets_over_limits(netlist_, wiring, timing) > 0,
                                   std::max(0.0, -worst_slack_ps(netlist_, timing, environment_)),
                                   cost);
            if (score < best_score) {
                if (std::get<0>(best_score) || std::get<1>(best_score) > 0 ||
                    cost < 0.999 * std::get<2>(best_score))
                    stale = 0;
                best_score = score;
                best = netlist_;
            }
            // Neighbours that all move at once overshoot, so each round takes a changing share.
            for (auto index = wiring.order.rbegin(); index != wiring.order.rend(); ++index)
                if (round < 2 || (*index + round) % 3 != 0) improve(*index);
            rebuffer(round);
        }
        return best;
    }

private:
    const Summary& summary(const Cell& cell) {
        return summaries_.try_emplace(&cell, cell).first->second;
    }

    [[nodiscard]] double pin_ff(const Cell& cell, std::size_t pin) const {
        return cell.inputs[pin].mean_capacitance_ff() + environment_.wires.per_pin_ff;
    }

    /// Steep past four fifths of a limit, since the tables here are means.
    [[nodiscard]] double excess_fj(double value, double limit) const {
        return limit > 0 ? 300 * gate_fj_ * std::max(0.0, value / limit - 0.8) : 0;
    }

    /// What a cell costs from its inputs' slews on, given the nets that it drives.
    double drive_cost(const Cell& cell, const std::vector<NetId>& inputs, const PinPrices& share,
                      std::span<const NetState> outputs) {
        const Summary& tables = summary(cell);
        const auto toggles = [&](std::size_t i) {
            return cell.stores() ? double{cell.is_clock_pin(i) ? 1.0 : 0.0}
                                 : nets_[inputs[i]].toggles;
        };
        const auto slew = [&](std::size_t i) {
            return cell.is_clock_pin(i) ? environment_.clock_slew_ps : nets_[inputs[i]].slew_ps;
        };
        double all_toggles = 1e-9;
        for (std::size_t i = 0; i < inputs.size(); ++i) all_toggles += toggles(i);
        double cost =
            area_weight_ * cell.area_um2 +
            1e-9 * tables.leakage_pw * std::min(environment_.period_ps, 300 * gate_delay_ps_);
        double idle = 1;
        for (std::size_t o = 0; o < outputs.size(); ++o) {
            const NetState& net = outputs[o];
            double slew_ps = 0;
            for (std::size_t i = 0; i < inputs.size(); ++i) {
                const Summary::Path& path = tables.paths[o][i];
                if (cell.stores() && !cell.is_clock_pin(i)) continue;
                if (share[o][i] * net.delay_price > 0)
                    cost += share[o][i] * net.delay_price * path.delay_ps.at(slew(i), net.load_ff);
                cost += net.toggles * toggles(i) / all_toggles *
                        path.energy_fj.at(slew(i), net.load_ff);
                slew_ps = std::max(slew_ps, path.slew_ps.at(slew(i), net.load_ff));
            }
            cost += net.slew_price * slew_ps + excess_fj(slew_ps, net.slew_limit_ps) +
                    excess_fj(net.load_ff, cell.outputs[o].max_load_ff);
            idle -= net.toggles / all_toggles;
        }
        for (std::size_t i = 0; i < inputs.size(); ++i)
            cost += nets_[inputs[i]].toggles * (cell.stores() ? 1 : std::max(idle, 0.0)) *
                    tables.idle_energy_fj[i].at(slew(i), 0);
        return cost;
    }

    [[nodiscard]] std::vector<NetState> outputs_of(const Instance& instance) const {
        std::vector<NetState> outputs;
        outputs.reserve(instance.outputs.size());
        for (const NetId net : instance.outputs) outputs.push_back(nets_[net]);
        return outputs;
    }

    /// What the net's driver and its switching would cost, were the net in this state.
    double net_cost(const Connectivity& wiring, NetId net, const NetState& state) {
        const double switching_fj = state.toggles * netlist_.library->switching_fj(state.load_ff);
        const auto& driver = wiring.driver[net];
        const Instance& instance = driver ? netlist_.instances[driver->instance] : port_driver_;
        std::vector<NetState> outputs =
            driver ? outputs_of(instance) : std::vector<NetState>(instance.cell->outputs.size());
        outputs[driver ? driver->pin : environment_.flip_flop.output] = state;
        return switching_fj + drive_cost(*instance.cell, instance.inputs,
                                         (driver ? states_[driver->instance] : port_state_).share,
                                         outputs);
    }

    [[nodiscard]] double next_price(double price, double slack_ps) const {
        const double floor = gate_fj_ / gate_delay_ps_;
        const double lateness = 0.003 - slack_ps / environment_.period_ps;
        if (lateness > 0)
            return std::min(1e4 * floor,
                            std::max(price, 0.03 * floor) * std::min(2.5, 1.3 + 20 * lateness));
        return price * std::max(0.5, 1 + 8 * lateness);
    }

    /// Moves each output's price towards the inputs that arrive last.
    void share_out(std::uint32_t index, const std::vector<NetTiming>& timing) {
        const Instance& instance = netlist_.instances[index];
        for (std::size_t o = 0; o < instance.outputs.size() && !instance.inputs.empty(); ++o) {
            auto& share = states_[index].share[o];
            if (instance.cell->stores()) {
                share[instance.cell->clock_pin()] = 1;
                continue;
            }
            std::vector<double> arrival_ps;
            for (std::size_t i = 0; i < instance.inputs.size(); ++i)
                arrival_ps.push_back(timing[instance.inputs[i]].latest_ps() +
                                     summary(*instance.cell)
                                         .paths[o][i]
                                         .delay_ps.at(nets_[instance.inputs[i]].slew_ps,
                                                      nets_[instance.outputs[o]].load_ff));
            const double last_ps = std::ranges::max(arrival_ps);
            for (std::size_t i = 0; i < arrival_ps.size(); ++i)
                share[i] =
                    (share[i] + 0.02) *
                    std::exp(std::max(-20.0, (arrival_ps[i] - last_ps) / (6 * gate_delay_ps_)));
            const double sum = std::accumulate(share.begin(), share.end(), 0.0);
            for (double& part : share) part /= sum;
        }
    }

    [[nodiscard]] double delay_price_at(PinRef pin) const {
        const Instance& instance = netlist_.instances[pin.instance];
        if (instance.cell->stores()) return states_[pin.instance].setup_price;
        double price = 0;
        for (std::size_t o = 0; o < instance.outputs.size(); ++o)
            price +=
                states_[pin.instance].share[o][pin.pin] * nets_[instance.outputs[o]].delay_price;
        return price;
    }

    void price_endpoints(const std::vector<NetTiming>& timing) {
        const std::vector<NetId> outputs = all_bits(netlist_.outputs);
        for (std::size_t i = 0; i < outputs.size(); ++i) {
            output_prices_[i] =
                next_price(output_prices_[i], output_slack_ps(timing[outputs[i]], environment_));
            nets_[outputs[i]].delay_price += output_prices_[i];
        }
        for (std::uint32_t index = 0; index < netlist_.instances.size(); ++index) {
            const Instance& instance = netlist_.instances[index];
            if (!instance.cell->stores()) continue;
            double slack_ps = environment_.period_ps;
            for (std::size_t i = 0; i < instance.inputs.size(); ++i)
                slack_ps =
                    std::min(slack_ps, setup_slack_ps(instance.cell->inputs[i],
                                                      timing[instance.inputs[i]], environment_));
            states_[index].setup_price = next_price(states_[index].setup_price, slack_ps);
            for (std::size_t i = 0; i < instance.inputs.size(); ++i)
                if (!instance.cell->is_clock_pin(i))
                    nets_[instance.inputs[i]].delay_price += states_[index].setup_price;
        }
    }

    /// Returns the netlist's energy and weighted area, without any price on delay.
    double set_prices(const Connectivity& wiring, const std::vector<NetTiming>& timing) {
        const std::vector<double> limits = slew_limits_ps(netlist_);
        double cost = 0;
        for (NetId net = 0; net < netlist_.nets(); ++net) {
            const NetTiming& now = timing[net];
            nets_[net] = {nets_[net].toggles, (now.load_ff[0] + now.load_ff[1]) / 2,
                          (now.slew_ps[0] + now.slew_ps[1]) / 2, limits[net]};
            // The mean slew may come only as near to the limit as keeps the worse edge within it.
            if (nets_[net].slew_ps > 0)
                nets_[net].slew_limit_ps *= nets_[net].slew_ps / std::ranges::max(now.slew_ps);
            if (wiring.carries_clock[net]) nets_[net].slew_limit_ps = 0;
            cost += nets_[net].toggles * netlist_.library->switching_fj(nets_[net].load_ff);
        }
        for (const Instance& instance : netlist_.instances)
            cost += drive_cost(*instance.cell, instance.inputs, {}, outputs_of(instance));
        price_endpoints(timing);
        for (auto index = wiring.order.rbegin(); index != wiring.order.rend(); ++index) {
            share_out(*index, timing);
            const Instance& instance = netlist_.instances[*index];
            if (instance.cell->stores()) continue;
            InstanceState& state = states_[*index];
            const std::vector<NetState> outputs = outputs_of(instance);
            const double now = drive_cost(*instance.cell, instance.inputs, state.share, outputs);
            for (std::uint32_t i = 0; i < instance.inputs.size(); ++i) {
                NetState& net = nets_[instance.inputs[i]];
                const double slew_ps = std::exchange(net.slew_ps, net.slew_ps + gate_delay_ps_);
                state.slew_price[i] = std::max(0.0, drive_cost(*instance.cell, instance.inputs,
                                                               state.share, outputs) -
                                                        now) /
                                      gate_delay_ps_;
                net.slew_ps = slew_ps;
                net.slew_price += state.slew_price[i];
                net.delay_price += delay_price_at({*index, i});
            }
        }
        const double step_ff = pin_ff(*catalog_.inverters.front(), 0) + 1e-6;
        for (NetId net = first_net; net < netlist_.nets(); ++net) {
            NetState heavier = nets_[net];
            heavier.load_ff += step_ff;
            if (wiring.carries_clock[net])
                nets_[net].load_price = netlist_.library->switching_fj(2);
            else if (!wiring.readers[net].empty())
                nets_[net].load_price =
                    (net_cost(wiring, net, heavier) - net_cost(wiring, net, nets_[net])) / step_ff;
        }
        return cost;
    }

    /// Tries the cell's other sizes, then swaps of its symmetric pins.
    void improve(std::uint32_t index) {
        Instance& instance = netlist_.instances[index];
        PinPrices& share = states_[index].share;
        if (instance.cell->kind == Cell::Kind::clock_gate) return;
        const std::vector<NetState> outputs = outputs_of(instance);
        const auto add_loads = [&](double sign) {
            for (std::size_t i = 0; i < instance.inputs.size(); ++i)
                nets_[instance.inputs[i]].load_ff += sign * pin_ff(*instance.cell, i);
        };
        const auto cost_of = [&](const Cell& cell) {
            double cost = drive_cost(cell, instance.inputs, share, outputs);
            for (std::size_t i = 0; i < instance.inputs.size(); ++i)
                cost += nets_[instance.inputs[i]].load_price * pin_ff(cell, i);
            return cost;
        };
        add_loads(-1);
        double least = cost_of(*instance.cell);
        const auto better = [&](double cost) {
            return cost < std::exchange(least, std::min(least, cost));
        };
        const auto [sizes, fresh] = sizes_.try_emplace(instance.cell);
        if (fresh) sizes->second = catalog_.sizes_of(*instance.cell);
        for (const Cell* size : sizes->second)
            if (size != instance.cell && better(cost_of(*size))) instance.cell = size;
        for (const std::pair<int, int>& pins : summary(*instance.cell).symmetric_inputs) {
            const auto swap = [&] {
                std::swap(instance.inputs[pins.first], instance.inputs[pins.second]);
                std::swap(states_[index].slew_price[pins.first],
                          states_[index].slew_price[pins.second]);
                for (auto& prices : share) std::swap(prices[pins.first], prices[pins.second]);
            };
            swap();
            if (!better(cost_of(*instance.cell))) swap();
        }
        add_loads(1);
    }

    void add_buffer(const Cell& buffer, NetId net, std::span<const PinRef> readers) {
        const NetId copy = netlist_.add_net({});
        nets_.push_back({nets_[net].toggles});
        for (const PinRef reader : readers)
            netlist_.instances[reader.instance].inputs[reader.pin] = copy;
        netlist_.instances.push_back(
            {"", &buffer, {net}, {copy}, netlist_.instances[readers[0].instance].block});
        states_.emplace_back();
    }

    /// Balanced trees to start from; the rounds then remove the buffers that do not pay.
    void split_large_fanouts() {
        constexpr std::size_t most = 24;
        for (bool split = !catalog_.buffers.empty(); std::exchange(split, false);) {
            const Connectivity wiring(netlist_);
            for (NetId net = first_net; net < wiring.readers.size(); ++net) {
                const std::span readers = wiring.readers[net];
                if (readers.size() <= most || wiring.carries_clock[net]) continue;
                const std::size_t groups = (readers.size() + most - 1) / most;
                for (std::size_t g = 0; g < groups; ++g)
                    add_buffer(*catalog_.buffers.front(), net,
                               readers.subspan(g * readers.size() / groups,
                                               (g + 1) * readers.size() / groups -
                                                   g * readers.size() / groups));
                split = true;
            }
        }
    }

    /// The cost of driving `near` directly and `far` through this buffer.
    double buffered_cost(const Connectivity& wiring, NetId net, NetState near, const NetState& far,
                         const Cell& buffer) {
        near.load_ff += pin_ff(buffer, 0);
        near.delay_price += far.delay_price;
        near.slew_price += 0.25 * far.delay_price;
        const double slew_ps = std::exchange(
            nets_[net].slew_ps, std::min(nets_[net].slew_ps, 2 * environment_.clock_slew_ps));
        const double cost = drive_cost(buffer, {net}, {{{1}}}, std::span(&far, 1)) -
                            0.25 * far.delay_price * nets_[net].slew_ps;
        nets_[net].slew_ps = slew_ps;
        return cost + net_cost(wiring, net, near) +
               far.toggles * netlist_.library->switching_fj(far.load_ff);
    }

    bool try_insertion(const Connectivity& wiring, NetId net) {
        std::vector<PinRef> readers = wiring.readers[net];
        const auto load_of = [&](PinRef pin) {
            return pin_ff(*netlist_.instances[pin.instance].cell, pin.pin);
        };
        std::ranges::stable_sort(
            readers, {}, [&](PinRef pin) { return delay_price_at(pin) / (load_of(pin) + 1e-9); });
        NetState near = nets_[net];
        NetState far{.toggles = near.toggles, .slew_limit_ps = near.slew_limit_ps};
        double least = net_cost(wiring, net, near) - 0.05 * gate_fj_;
        std::pair<const Cell*, std::size_t> best{};
        for (std::size_t count = 1; count <= readers.size(); ++count) {
            const PinRef reader = readers[count - 1];
            const auto move = [&](double NetState::*field, double amount) {
                near.*field -= amount;
                far.*field += amount;
            };
            move(&NetState::load_ff, load_of(reader));
            move(&NetState::delay_price, delay_price_at(reader));
            move(&NetState::slew_price, states_[reader.instance].slew_price[reader.pin]);
            if (count + 2 < readers.size() && count != readers.size() / 2 &&
                count != 3 * readers.size() / 4)
                continue;
            for (const Cell* buffer : std::span(catalog_.buffers)
                                          .first(std::min<std::size_t>(4, catalog_.buffers.size())))
                if (const double cost = buffered_cost(wiring, net, near, far, *buffer);
                    cost < least) {
                    least = cost;
                    best = {buffer, count};
                }
        }
        if (best.first != nullptr)
            add_buffer(*best.first, net, std::span(readers).first(best.second));
        return best.first != nullptr;
    }

    bool try_removal(const Connectivity& wiring, PinRef pin, const std::vector<NetId>& outputs) {
        const Instance& buffer = netlist_.instances[pin.instance];
        if (std::ranges::find(catalog_.buffers, buffer.cell) == catalog_.buffers.end() ||
            std::ranges::binary_search(outputs, buffer.outputs[0]))
            return false;
        const NetId net = buffer.inputs[0];
        const NetState far = nets_[buffer.outputs[0]];
        NetState near = nets_[net];
        near.load_ff -= pin_ff(*buffer.cell, 0);
        near.delay_price -= far.delay_price;
        near.slew_price -= states_[pin.instance].slew_price[0];
        NetState joined = near;
        joined.load_ff += far.load_ff;
        joined.delay_price += far.delay_price;
        joined.slew_price += far.slew_price;
        if (net_cost(wiring, net, joined) >= buffered_cost(wiring, net, near, far, *buffer.cell))
            return false;
        for (const PinRef reader : wiring.readers[buffer.outputs[0]])
            netlist_.instances[reader.instance].inputs[reader.pin] = net;
        return states_[pin.instance].removed = true;
    }

    /// At most one move for each net, so that `wiring` stays true for the others.
    void rebuffer(int round) {
        const Connectivity wiring(netlist_);
        std::vector<NetId> outputs = all_bits(netlist_.outputs);
        std::ranges::sort(outputs);
        std::vector<bool> touched = wiring.carries_clock;
        for (NetId net = first_net; net < touched.size(); ++net) {
            if (touched[net] || wiring.readers[net].empty() || (net + round) % 2 == 0) continue;
            for (const PinRef reader : wiring.readers[net]) {
                const auto& driven = netlist_.instances[reader.instance].outputs;
                if (touched[net] || driven.empty() || touched[driven[0]] ||
                    !try_removal(wiring, reader, outputs))
                    continue;
                touched[net] = touched[driven[0]] = true;
            }
            if (!touched[net]) touched[net] = try_insertion(wiring, net);
        }
        std::size_t kept = 0;
        for (std::size_t index = 0; index < states_.size(); ++index) {
            if (states_[index].removed) continue;
            std::swap(netlist_.instances[kept], netlist_.instances[index]);
            states_[kept++] = states_[index];
        }
        netlist_.instances.resize(kept);
        states_.resize(kept);
    }

    Netlist netlist_;
    const liberty::Catalog& catalog_;
    const Environment& environment_;
    double area_weight_;
    double gate_delay_ps_;
    double gate_fj_;
    std::vector<NetState> nets_;
    std::vector<InstanceState> states_;
    std::vector<double> output_prices_;
    Instance port_driver_;
    InstanceState port_state_;
    std::unordered_map<const Cell*, Summary> summaries_;
    std::unordered_map<const Cell*, std::vector<const Cell*>> sizes_;
};

} // namespace

Netlist size_and_buffer(Netlist netlist, const liberty::Catalog& catalog,
                        const Environment& environment, SizingRequest request) {
    return Sizer(std::move(netlist), catalog, environment, std::move(request)).run();
}

} // namespace flmagen
