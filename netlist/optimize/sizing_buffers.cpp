// A buffer is removed if driving its readers directly costs less. Otherwise a net's readers are
// sorted by their price of delay per fF of load, and the least critical ones move behind a new
// buffer, with the split and the buffer size that save most. A round makes at most one move per
// net, so that the prices from the start of the round stay valid for the other moves.
#include "netlist/optimize/sizing_buffers.hpp"

#include <algorithm>
#include <utility>

namespace flmagen::sizing {
namespace {

void add_buffer(Model& model, const liberty::Cell& buffer, NetId net,
                std::span<const PinRef> readers) {
    const NetId copy = model.editor.add_net();
    model.nets.push_back({model.nets[net].toggles});
    model.editor.add(buffer, std::span(&net, 1), std::span(&copy, 1),
                     model.editor[readers[0].instance].block);
    for (const PinRef reader : readers) model.editor.connect(reader, copy);
    model.instances.emplace_back();
}

/// The cost of driving `near` directly and `far` through this buffer.
double buffered_cost(Model& model, NetId net, NetState near, const NetState& far,
                     const liberty::Cell& buffer) {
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
    return cost + model.net_cost(net, near) +
           far.toggles * model.netlist.library->switching_fj(far.load_ff);
}

/// Whether to price a buffer in front of `count` of a net's readers.
bool worth_trying(std::size_t count, std::size_t readers) {
    return count + effort.most_direct_readers >= readers ||
           std::ranges::any_of(effort.buffered_quarters, [&](std::size_t quarters) {
               return count == quarters * readers / 4;
           });
}

bool try_insertion(Model& model, NetId net) {
    std::vector<PinRef> readers = model.editor.readers(net);
    const auto load_of = [&](PinRef pin) {
        return model.pin_ff(*model.netlist.instances[pin.instance].cell, pin.pin);
    };
    std::ranges::stable_sort(readers, {}, [&](PinRef pin) {
        return model.delay_price_at(pin) / (load_of(pin) + nearly_zero);
    });
    NetState near = model.nets[net];
    NetState far{.toggles = near.toggles, .slew_limit_ps = near.slew_limit_ps};
    double least = model.net_cost(net, near) - effort.least_buffer_gain_gates * model.gate_fj;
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
            if (const double cost = buffered_cost(model, net, near, far, *buffer); cost < least) {
                least = cost;
                best = {buffer, count};
            }
    }
    if (best.first != nullptr)
        add_buffer(model, *best.first, net, std::span(readers).first(best.second));
    return best.first != nullptr;
}

bool try_removal(Model& model, PinRef pin) {
    const Instance& buffer = model.netlist.instances[pin.instance];
    if (std::ranges::find(model.catalog.buffers, buffer.cell) == model.catalog.buffers.end() ||
        !model.editor.output_places(buffer.outputs[0]).empty() || buffer.origin)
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
    if (model.net_cost(net, joined) >= buffered_cost(model, net, near, far, *buffer.cell))
        return false;
    for (const PinRef reader : std::vector(model.editor.readers(buffer.outputs[0])))
        model.editor.connect(reader, net);
    model.editor.remove(pin.instance);
    return true;
}

} // namespace

void split_large_fanouts(Model& model) {
    constexpr std::size_t most = effort.starting_fanout;
    for (bool split = !model.catalog.buffers.empty(); std::exchange(split, false);) {
        for (NetId net = first_net, end = model.netlist.nets(); net < end; ++net) {
            if (model.editor.readers(net).size() <= most || model.editor.carries_clock(net))
                continue;
            const std::vector<PinRef> all = model.editor.readers(net);
            const std::span readers = all;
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
    const optimize::Editor& editor = model.editor;
    // A net that is new has no prices yet.
    std::vector<bool> touched(model.netlist.nets());
    const auto is_open = [&](NetId net) {
        return net < touched.size() && !touched[net] && !editor.carries_clock(net);
    };
    for (NetId net = first_net; net < touched.size(); ++net) {
        if (!is_open(net) || editor.readers(net).empty() ||
            (net + round) % effort.net_rests_every == 0)
            continue;
        for (const PinRef reader : editor.readers(net)) {
            const std::vector<NetId>& outputs = editor[reader.instance].outputs;
            const NetId driven = outputs.empty() ? net : outputs[0];
            if (!is_open(driven) || !try_removal(model, reader)) continue;
            touched[net] = touched[driven] = true;
            break; // the readers have changed
        }
        if (!touched[net]) touched[net] = try_insertion(model, net);
    }
}

} // namespace flmagen::sizing
