#include "netlist/mapped/loops.hpp"

#include "base/text.hpp"

#include <algorithm>

namespace flmagen {

/// A depth-first search from each cell back through its inputs. A pin that leads to a cell on the
/// search's own path closes a loop.
std::vector<PinRef> loop_closing_pins(const Netlist& netlist) {
    enum class Visit : std::uint8_t { ahead, on_path, done };
    const auto count = static_cast<std::uint32_t>(netlist.instances.size());
    std::vector<std::vector<std::uint32_t>> drivers(netlist.nets());
    for (std::uint32_t index = 0; index < count; ++index)
        for (const NetId net : netlist.instances[index].outputs) drivers[net].push_back(index);
    std::vector<Visit> visits(count);
    std::vector<PinRef> closing;
    std::vector<PinRef> path; // each cell with the next pin to follow
    const auto enter = [&](std::uint32_t index) {
        visits[index] = Visit::on_path;
        path.push_back({index, 0});
    };
    for (std::uint32_t first = 0; first < count; ++first) {
        if (visits[first] == Visit::ahead) enter(first);
        while (!path.empty()) {
            const PinRef pin = path.back();
            const Instance& instance = netlist.instances[pin.instance];
            if (pin.pin == instance.inputs.size()) {
                visits[pin.instance] = Visit::done;
                path.pop_back();
                continue;
            }
            const std::vector<std::uint32_t>& sources =
                drivers[passes_through(instance, pin.pin) ? instance.inputs[pin.pin] : 0];
            const auto find = [&](Visit wanted) {
                return std::ranges::find(sources, wanted, [&](auto cell) { return visits[cell]; });
            };
            if (find(Visit::on_path) != sources.end()) {
                closing.push_back(pin);
            } else if (const auto next = find(Visit::ahead); next != sources.end()) {
                enter(*next);
                continue; // the pin comes up again, for the other drivers of a bus
            }
            ++path.back().pin;
        }
    }
    return closing;
}

void mark_loops(Netlist& netlist) {
    for (const auto [instance, pin] : loop_closing_pins(netlist))
        netlist.instances[instance].loop_pins |= 1U << pin;
}

bool has_loops(const Netlist& netlist) {
    return std::ranges::any_of(netlist.instances,
                               [](const Instance& instance) { return instance.loop_pins != 0; });
}

Netlist with_loops_held(Netlist netlist) {
    for (Instance& instance : netlist.instances)
        for (std::size_t pin = 0; pin < instance.inputs.size(); ++pin)
            if ((instance.loop_pins >> pin & 1) != 0) instance.inputs[pin] = 0;
    return netlist;
}

Oscillation::Oscillation(const Netlist& netlist, PinRef pin)
    : InputError("the loop through the cell {} and the net {} oscillates",
                 quote(netlist.instances[pin.instance].name),
                 quote(netlist.net_names[netlist.instances[pin.instance].inputs[pin.pin]])),
      pin(pin) {}

} // namespace flmagen
