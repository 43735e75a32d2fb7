// A buffer goes if its net is cheaper when joined to the one before it. Otherwise a net's readers
// are sorted by their price of delay for each fF, and the least urgent go behind a new buffer, at
// the split and size that save most. A round makes at most one move for each net, so that the
// connectivity that it started with stays true for the others.
#include "netlist/mapped/sizing_buffers.hpp"

#include <algorithm>
#include <utility>

namespace flmagen::sizing {
namespace {

void add_buffer(Model& model, const liberty::Cell& buffer, NetId net,
                std::span<const PinRef> readers) {
    const NetId copy = model.netlist.add_net({});
    model.nets.push_back({model.nets[net].toggles});
    for (const PinRef reader : readers)
        model.netlist.instances[reader.instance].inputs[reader.pin] = copy;
    model.netlist.instances.push_back(
        {"", &buffer, {net}, {copy}, model.netlist.instances[readers[0].instance].block});
    model.instances.emplace_back();
}

/// The cost of driving `near` directly and `far` through this buffer.
double buffered_cost(Model& model, const Connectivity& wiring, NetId net, NetState near,
                     const NetState& far, const liberty::Cell& buffer) {
    near.load_ff += model.pin_ff(buffer, 0);
    near.delay_price += far.delay_price;
    near.slew_price += effort.buffer_delay_per_slew * far.delay_price;
    const double slew_ps =
        std::exchange(model.nets[net].slew_ps,
                      std::min(model.nets[net].slew_ps,
                               effort.buffer_input_slews * model.environment.clock_slew_ps));
    const double cost = model.drive_cost(buffer, std::span(&net, 1), {{{1}}}, {far}) -
                        effort.buffer_delay_per_slew * far.delay_price * model.nets[net].slew_ps;
    model.nets[net].slew_ps = slew_ps;
    return cost + model.net_cost(wiring, net, near) +
           far.toggles * model.netlist.library->switching_fj(far.load_ff);
}

/// Whether to price a buffer in front of `count` of a net's readers.
bool worth_trying(std::size_t count, std::size_t readers) {
    return count + effort.most_direct_readers >= readers ||
           std::ranges::any_of(effort.buffered_quarters, [&](std::size_t quarters) {
               return count == quarters * readers / 4;
           });
}

bool try_insertion(Model& model, const Connectivity& wiring, NetId net) {
    std::vector<PinRef> readers = wiring.readers[net];
    const auto load_of = [&](PinRef pin) {
        return model.pin_ff(*model.netlist.instances[pin.instance].cell, pin.pin);
    };
    std::ranges::stable_sort(readers, {}, [&](PinRef pin) {
        return model.delay_price_at(pin) / (load_of(pin) + nearly_zero);
    });
    NetState near = model.nets[net];
    NetState far{.toggles = near.toggles, .slew_limit_ps = near.slew_limit_ps};
    double least =
        model.net_cost(wiring, net, near) - effort.least_buffer_gain_gates * model.gate_fj;
    std::pair<const liberty::Cell*, std::size_t> best{};
    for (std::size_t count = 1; count <= readers.size(); ++count) {
        const PinRef reader = readers[count - 1];
        const auto move = [&](double NetState::*field, double amount) {
            near.*field -= amount;
            far.*field += amount;
        };
        move(&NetState::load_ff, load_of(reader));
        move(&NetState::delay_price, model.delay_price_at(reader));
        move(&NetState::slew_price, model.instances[reader.instance].slew_price[reader.pin]);
        if (!worth_trying(count, readers.size())) continue;
        for (const liberty::Cell* buffer :
             std::span(model.catalog.buffers)
                 .first(std::min(effort.buffer_sizes, model.catalog.buffers.size())))
            if (const double cost = buffered_cost(model, wiring, net, near, far, *buffer);
                cost < least) {
                least = cost;
                best = {buffer, count};
            }
    }
    if (best.first != nullptr)
        add_buffer(model, *best.first, net, std::span(readers).first(best.second));
    return best.first != nullptr;
}

bool try_removal(Model& model, const Connectivity& wiring, PinRef pin,
                 const std::vector<NetId>& outputs) {
    const Instance& buffer = model.netlist.instances[pin.instance];
    if (std::ranges::find(model.catalog.buffers, buffer.cell) == model.catalog.buffers.end() ||
        std::ranges::binary_search(outputs, buffer.outputs[0]))
        return false;
    const NetId net = buffer.inputs[0];
    const NetState far = model.nets[buffer.outputs[0]];
    NetState near = model.nets[net];
    near.load_ff -= model.pin_ff(*buffer.cell, 0);
    near.delay_price -= far.delay_price;
    near.slew_price -= model.instances[pin.instance].slew_price[0];
    NetState joined = near;
    joined.load_ff += far.load_ff;
    joined.delay_price += far.delay_price;
    joined.slew_price += far.slew_price;
    if (model.net_cost(wiring, net, joined) >=
        buffered_cost(model, wiring, net, near, far, *buffer.cell))
        return false;
    for (const PinRef reader : wiring.readers[buffer.outputs[0]])
        model.netlist.instances[reader.instance].inputs[reader.pin] = net;
    return model.instances[pin.instance].removed = true;
}

} // namespace

void split_large_fanouts(Model& model) {
    constexpr std::size_t most = effort.starting_fanout;
    for (bool split = !model.catalog.buffers.empty(); std::exchange(split, false);) {
        const Connectivity wiring(model.netlist);
        for (NetId net = first_net; net < wiring.readers.size(); ++net) {
            const std::span readers = wiring.readers[net];
            if (readers.size() <= most || wiring.carries_clock[net]) continue;
            const std::size_t groups = (readers.size() + most - 1) / most;
            for (std::size_t g = 0; g < groups; ++g)
                add_buffer(
                    model, *model.catalog.buffers.front(), net,
                    readers.subspan(g * readers.size() / groups, (g + 1) * readers.size() / groups -
                                                                     g * readers.size() / groups));
            split = true;
        }
    }
}

void rebuffer(Model& model, int round) {
    const Connectivity wiring(model.netlist);
    std::vector<NetId> outputs = all_bits(model.netlist.outputs);
    std::ranges::sort(outputs);
    std::vector<bool> touched = wiring.carries_clock;
    for (NetId net = first_net; net < touched.size(); ++net) {
        if (touched[net] || wiring.readers[net].empty() ||
            (net + round) % effort.net_rests_every == 0)
            continue;
        for (const PinRef reader : wiring.readers[net]) {
            const auto& driven = model.netlist.instances[reader.instance].outputs;
            if (touched[net] || driven.empty() || touched[driven[0]] ||
                !try_removal(model, wiring, reader, outputs))
                continue;
            touched[net] = touched[driven[0]] = true;
        }
        if (!touched[net]) touched[net] = try_insertion(model, wiring, net);
    }
    std::size_t kept = 0;
    for (std::size_t index = 0; index < model.instances.size(); ++index) {
        if (model.instances[index].removed) continue;
        std::swap(model.netlist.instances[kept], model.netlist.instances[index]);
        model.instances[kept++] = model.instances[index];
    }
    model.netlist.instances.resize(kept);
    model.instances.resize(kept);
}

} // namespace flmagen::sizing
