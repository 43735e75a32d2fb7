// Each clock net gets one branch for its registers and another for its clock gates. A branch is a
// root buffer that drives at least two leaf buffers, each in the middle of its share of the sinks.
// Branches that would be early get delay buffers, until all registers see the edge together. The
// inputs' paths must then last until that late edge has passed, and short ones get hold buffers.
#include "netlist/wires/clock_tree.hpp"

#include "liberty/summary.hpp"

#include <cmath>
#include <span>

namespace flmagen {
namespace {

/// The mean sinks of a leaf, as a share of the most. Halving leaves between a half and all.
constexpr double leaf_fill = 0.75;
/// A leaf may be this much slower than the ideal clock's edge, which is that of a lightly loaded
/// gate.
constexpr double leaf_slew_ratio = 1.5;
/// On a clock net, the wires add about this share to the load of the pins.
constexpr double leaf_wire_share = 0.5;
/// The share of the period that the logic outside is taken to need at each port.
constexpr double port_share = 0.03;

/// A buffer's figures at the clock's slew.
class Buffer {
public:
    Buffer(const liberty::Cell& cell, const liberty::Catalog& catalog)
        : cell_(cell), summary_(cell), library_(*catalog.library),
          slew_ps_(catalog.clock_slew_ps()) {}

    [[nodiscard]] double pin_ff() const { return cell_.inputs[0].mean_capacitance_ff(); }
    [[nodiscard]] double delay_ps(double load_ff) const {
        return path().delay_ps.at(slew_ps_, load_ff);
    }
    [[nodiscard]] double slew_ps(double load_ff) const {
        return path().slew_ps.at(slew_ps_, load_ff);
    }
    /// For each transition: within it, and on its input pin.
    [[nodiscard]] double energy_fj(double load_ff) const {
        return std::max(0.0, path().energy_fj.at(slew_ps_, load_ff)) +
               library_.switching_fj(pin_ff());
    }
    void add_to(AddedBuffers& added, double load_ff, std::size_t count = 1) const {
        added.count += count;
        added.toggle_fj += static_cast<double>(count) * energy_fj(load_ff);
        added.leakage_pw += static_cast<double>(count) * summary_.leakage_pw;
    }

private:
    [[nodiscard]] const liberty::Summary::Path& path() const { return summary_.paths[0][0]; }

    const liberty::Cell& cell_;
    liberty::Summary summary_;
    const liberty::Library& library_;
    double slew_ps_;
};

double register_pin_ff(const liberty::Catalog& catalog) {
    return catalog.flip_flop.cell->inputs[catalog.flip_flop.clock].mean_capacitance_ff();
}

double mean_leaf_sinks() { return leaf_fill * static_cast<double>(tree_shape.leaf_sinks); }

struct Sink {
    Spot spot;
    double pin_ff = 0;
};

/// The buffers and wires of one clock net.
class NetTree {
public:
    NetTree(const Buffer& buffer, double ff_per_um) : buffer_(buffer), ff_per_um_(ff_per_um) {}

    /// Returns the delay from the net's driver to these sinks.
    double add_branch(std::vector<Sink> sinks) {
        double delay_ps = 0;
        if (sinks.size() >= tree_shape.clustered_sinks)
            delay_ps +=
                add_level(sinks, static_cast<std::size_t>(std::ceil(
                                     static_cast<double>(sinks.size()) /
                                     (leaf_fill * static_cast<double>(tree_shape.cluster_sinks)))));
        if (sinks.size() > 1) {
            std::size_t leaves = 2;
            while (sinks.size() / leaves >= tree_shape.leaf_sinks) leaves *= 2;
            delay_ps += add_level(sinks, leaves);
            delay_ps += add_level(sinks, 1);
        }
        roots_.insert(roots_.end(), sinks.begin(), sinks.end());
        return delay_ps;
    }

    /// Wires the branches to the net's driver, and returns its load.
    double connect(Spot driver) { return wire(driver, roots_); }

    AddedBuffers buffers;
    double wire_ff = 0;

private:
    double wire(Spot driver, std::span<const Sink> sinks) {
        std::vector<Spot> spots = {driver};
        double pins_ff = 0;
        for (const Sink& sink : sinks) {
            spots.push_back(sink.spot);
            pins_ff += sink.pin_ff;
        }
        const double added_ff = ff_per_um_ * tree_length_um(spots);
        wire_ff += added_ff;
        return added_ff + pins_ff;
    }

    /// Replaces the sinks by so many buffers that drive them, and returns the buffers' mean delay.
    double add_level(std::vector<Sink>& sinks, std::size_t count) {
        std::vector<Sink> drivers;
        double sum_ps = 0;
        // Each group is cut across its longer side, until it has one buffer.
        std::vector<std::pair<std::span<Sink>, std::size_t>> groups = {{sinks, count}};
        while (!groups.empty()) {
            const auto [group, shares] = groups.back();
            groups.pop_back();
            const auto x_of = [](const Sink& sink) { return sink.spot.x_um; };
            const auto y_of = [](const Sink& sink) { return sink.spot.y_um; };
            const auto [left, right] = std::ranges::minmax(group, {}, x_of);
            const auto [bottom, top] = std::ranges::minmax(group, {}, y_of);
            if (shares == 1) {
                const Spot middle{(x_of(left) + x_of(right)) / 2, (y_of(bottom) + y_of(top)) / 2};
                const double load_ff = wire(middle, group);
                buffer_.add_to(buffers, load_ff);
                sum_ps += buffer_.delay_ps(load_ff);
                drivers.push_back({middle, buffer_.pin_ff()});
                continue;
            }
            const bool is_wide = x_of(right) - x_of(left) > y_of(top) - y_of(bottom);
            std::ranges::stable_sort(
                group, {}, [&](const Sink& sink) { return is_wide ? x_of(sink) : y_of(sink); });
            const std::size_t cut = group.size() * (shares / 2) / shares;
            groups.emplace_back(group.first(cut), shares / 2);
            groups.emplace_back(group.subspan(cut), shares - shares / 2);
        }
        sinks = std::move(drivers);
        return sum_ps / static_cast<double>(count);
    }

    const Buffer& buffer_;
    double ff_per_um_;
    std::vector<Sink> roots_;
};

class TreeEstimate {
public:
    TreeEstimate(const Netlist& netlist, const Placement& placement, const Environment& environment,
                 const liberty::Catalog& catalog)
        : netlist_(netlist), placement_(placement), environment_(environment), catalog_(catalog),
          wiring_(netlist), wires_(environment.wires), at_gates_ps_(netlist.nets()),
          at_registers_ps_(netlist.nets()) {
        wires_.buffers.clear();
    }

    Wires run() && {
        const liberty::Cell* cell = clock_buffer(catalog_);
        const bool has_own_tree =
            std::ranges::any_of(netlist_.instances, [&](const Instance& instance) {
                return wiring_.repeats_clock(instance) && liberty::is_buffer(*instance.cell);
            });
        if (cell == nullptr || has_own_tree) return std::move(wires_);
        const Buffer buffer(*cell, catalog_);
        for (const auto& [net, spot] : placement_.ports)
            if (wiring_.carries_clock[net] && !wiring_.driver[net])
                grow(net, spot, nullptr, buffer);
        for (const std::uint32_t index : wiring_.order)
            if (const Instance& driver = netlist_.instances[index]; wiring_.drives_clock(driver))
                grow(driver.outputs[0], placement_.cells[index], &driver, buffer);
        balance(buffer);
        // A file that gives the clock a latency times its ports by that late edge too.
        if (std::ranges::count(environment_.commands, "set_clock_latency", &SdcCommand::name) == 0)
            add_hold_buffers();
        return std::move(wires_);
    }

private:
    void grow(NetId net, Spot source, const Instance* driver, const Buffer& buffer) {
        std::vector<Sink> gates;
        std::vector<Sink> registers;
        for (const PinRef reader : wiring_.readers[net]) {
            const Instance& instance = netlist_.instances[reader.instance];
            (wiring_.drives_clock(instance) && passes_through(instance, reader.pin) ? gates
                                                                                    : registers)
                .push_back({placement_.cells[reader.instance],
                            instance.cell->inputs[reader.pin].mean_capacitance_ff()});
        }
        if (!registers.empty()) register_nets_.push_back(net);
        NetTree tree(buffer, wires_.ff_per_um);
        const double to_gates_ps = tree.add_branch(std::move(gates));
        const double to_registers_ps = tree.add_branch(std::move(registers));
        const double load_ff = tree.connect(source);
        double start_ps = 0;
        for (std::size_t pin = 0; driver != nullptr && pin < driver->inputs.size(); ++pin)
            if (wiring_.carries_clock[driver->inputs[pin]] && passes_through(*driver, pin))
                start_ps = at_gates_ps_[driver->inputs[pin]] +
                           liberty::Summary(*driver->cell)
                               .paths[0][pin]
                               .delay_ps.at(environment_.clock_slew_ps, load_ff);
        at_gates_ps_[net] = start_ps + to_gates_ps;
        at_registers_ps_[net] = start_ps + to_registers_ps;
        wires_.net_ff[net] = static_cast<float>(tree.wire_ff);
        wires_.buffers[net] = tree.buffers;
    }

    void balance(const Buffer& buffer) {
        std::vector<double> latest_ps(wiring_.clocks.size());
        for (const NetId net : register_nets_) {
            double& latest = latest_ps[wiring_.clock_of[net]];
            latest = std::max(latest, at_registers_ps_[net]);
        }
        const double load_ff = buffer.pin_ff() + wires_.per_pin_ff;
        const double step_ps = buffer.delay_ps(load_ff);
        if (!(step_ps > 0)) return;
        for (const NetId net : register_nets_) {
            const double steps =
                std::floor((latest_ps[wiring_.clock_of[net]] - at_registers_ps_[net]) / step_ps);
            buffer.add_to(wires_.buffers[net], load_ff, static_cast<std::size_t>(steps));
            at_registers_ps_[net] += steps * step_ps;
        }
    }

    /// The earliest that a change of an input reaches each net.
    [[nodiscard]] std::vector<double>
    earliest_from_inputs_ps(const std::vector<NetTiming>& timing) const {
        std::vector<double> earliest_ps(netlist_.nets(), HUGE_VAL);
        const std::vector<NetId> inputs = driven_bits(netlist_);
        for (std::uint32_t place = 0; place < inputs.size(); ++place) {
            if (wiring_.carries_clock[inputs[place]]) continue;
            const auto given = environment_.input_timing.find(place);
            earliest_ps[inputs[place]] =
                (given == environment_.input_timing.end() ? std::nullopt
                                                          : given->second.delay_ps[liberty::rise])
                    .value_or(port_delay_ps(environment_));
        }
        for (const std::uint32_t index : wiring_.order) {
            const Instance& instance = netlist_.instances[index];
            for_each_arc(instance, [&](std::size_t output, const liberty::Arc& arc, NetId from,
                                       bool launches) {
                const NetId to = instance.outputs[output];
                for (const int edge : {liberty::fall, liberty::rise})
                    if (!launches && !arc.delay_ps[edge].empty())
                        earliest_ps[to] =
                            std::min(earliest_ps[to],
                                     earliest_ps[from] + arc.delay_ps[edge].at(
                                                             std::ranges::min(timing[from].slew_ps),
                                                             timing[to].load_ff[edge]));
            });
        }
        return earliest_ps;
    }

    void add_hold_buffers() {
        const double load_ff =
            catalog_.inverters.front()->inputs[0].mean_capacitance_ff() + wires_.per_pin_ff;
        // A flow takes the buffer that gives the most delay for its area.
        const Buffer buffer(*std::ranges::max(catalog_.buffers, {},
                                              [&](const liberty::Cell* cell) {
                                                  return Buffer(*cell, catalog_).delay_ps(load_ff) /
                                                         cell->area_um2;
                                              }),
                            catalog_);
        if (!(buffer.delay_ps(load_ff) > 0)) return;
        const std::vector<double> earliest_ps =
            earliest_from_inputs_ps(analyze(netlist_, wiring_, environment_));
        for (const Instance& instance : netlist_.instances) {
            if (!instance.cell->stores()) continue;
            const NetId clock = instance.inputs[instance.cell->clock_pin()];
            const double held_until_ps =
                (wiring_.drives_clock(instance) ? at_gates_ps_ : at_registers_ps_)[clock] +
                instance.cell->hold_ps;
            for (const NetId net : instance.inputs) {
                if (wiring_.carries_clock[net] || earliest_ps[net] >= held_until_ps) continue;
                const double count =
                    std::ceil((held_until_ps - earliest_ps[net]) / buffer.delay_ps(load_ff));
                AddedBuffers& added = wires_.buffers[net];
                buffer.add_to(added, load_ff, static_cast<std::size_t>(count));
                added.toggle_fj += count * netlist_.library->switching_fj(wires_.per_pin_ff);
            }
        }
    }

    const Netlist& netlist_;
    const Placement& placement_;
    const Environment& environment_;
    const liberty::Catalog& catalog_;
    Connectivity wiring_;
    Wires wires_;
    std::vector<double>
        at_gates_ps_; ///< When the edge on a clock net reaches them, as is the next.
    std::vector<double> at_registers_ps_;
    std::vector<NetId> register_nets_;
};

} // namespace

const liberty::Cell* clock_buffer(const liberty::Catalog& catalog) {
    if (catalog.buffers.empty()) return nullptr;
    const double load_ff = mean_leaf_sinks() * (1 + leaf_wire_share) * register_pin_ff(catalog);
    return std::ranges::min(catalog.buffers, {}, [&](const liberty::Cell* cell) {
        const Buffer buffer(*cell, catalog);
        return std::pair(
            std::max(buffer.slew_ps(load_ff), leaf_slew_ratio * catalog.clock_slew_ps()),
            buffer.energy_fj(load_ff));
    });
}

TreePrices tree_prices(const liberty::Catalog& catalog, double wire_ff_per_pin) {
    const liberty::Cell* cell = clock_buffer(catalog);
    if (cell == nullptr) return {};
    const Buffer buffer(*cell, catalog);
    const double load_ff = mean_leaf_sinks() * (register_pin_ff(catalog) + wire_ff_per_pin);
    // A clock has two edges in a cycle, and the least branch has a root and two leaves.
    const double cycle_fj =
        2 * (buffer.energy_fj(load_ff) + catalog.library->switching_fj(wire_ff_per_pin));
    return {cycle_fj / mean_leaf_sinks(), 3 * cycle_fj};
}

double port_delay_ps(const Environment& environment) {
    return std::max({port_share * environment.period_ps, environment.input_delay_ps(liberty::fall),
                     environment.input_delay_ps(liberty::rise)});
}

Wires with_clock_tree(const Netlist& netlist, const Placement& placement,
                      const Environment& environment, const liberty::Catalog& catalog) {
    return TreeEstimate(netlist, placement, environment, catalog).run();
}

} // namespace flmagen
