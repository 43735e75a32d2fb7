#include "netlist/verilog/cell_instances.hpp"

#include "base/text.hpp"

#include <algorithm>
#include <span>

namespace flmagen::verilog {
namespace {

/// Calls `connect` with each pin that the child connects, and its bit.
template <class Connect>
void for_each_pin(const Child& child, const Instance& whole, const Location& at,
                  const Connect& connect) {
    const liberty::Cell& cell = *whole.cell;
    for (const Connection& connection : child.connections) {
        const auto& [name, bits] = connection;
        if (name.empty())
            at.refuse("the pins of {} are connected by position, which Liberty leaves undefined; "
                      "connect them by name, or add the cells' Verilog models to --netlist",
                      quote(whole.name));
        const auto port = std::ranges::find(cell.ports, name, &liberty::Port::name);
        const bool is_plain_pin = std::ranges::count(cell.inputs, name, &liberty::Pin::name) > 0 ||
                                  std::ranges::count(cell.outputs, name, &liberty::Pin::name) > 0;
        const bool is_known = is_plain_pin || port != cell.ports.end();
        if (bits.empty() || (!is_known && !is_signal_pin(connection, &cell))) continue;
        if (!is_known) at.refuse("the cell {} has no pin {}", quote(child.type), quote(name));
        const std::size_t width = is_plain_pin ? 1 : port->pins.size();
        if (bits.size() != width && (is_plain_pin ? bits[0] : std::ranges::max(bits)) >= first_bit)
            at.refuse("the pin {} of {} {}is given {} bits", quote(name), quote(whole.name),
                      is_plain_pin ? "" : fmt::format("has {} bits but ", width), bits.size());
        for (std::size_t i = 0; i < width; ++i)
            if (!connect(is_plain_pin ? name : port->pins[i], i < bits.size() ? bits[i] : 0))
                at.refuse("the pin {} of {} is connected twice", quote(name), quote(whole.name));
    }
}

} // namespace

std::optional<NetId> supply_level(std::string_view name) {
    constexpr std::array grounds = {"vss", "vgnd", "vnb", "gnd", "vpw", "vbn"};
    constexpr std::array powers = {"vdd", "vpwr", "vpb", "vcc", "vnw", "vbp"};
    constexpr std::size_t longest = 4;
    if (name.size() > longest) return std::nullopt;
    const std::string lower = lower_case(name);
    if (std::ranges::find(grounds, lower) != grounds.end()) return 0;
    if (std::ranges::find(powers, lower) != powers.end()) return 1;
    return std::nullopt;
}

bool is_signal_pin(const Connection& connection, const liberty::Cell* cell) {
    return !connection.bits.empty() && !supply_level(connection.port) &&
           (cell == nullptr || std::ranges::count(cell->supply_pins, connection.port) == 0);
}

NetId supply_pin_level(std::string_view pin, const liberty::Cell* cell) {
    const bool ground = cell != nullptr && std::ranges::count(cell->ground_pins, pin) > 0;
    return supply_level(pin).value_or(ground ? 0 : 1);
}

std::vector<Instance>
connect_cell(const Child& child, const Instance& whole, const Location& at,
             const std::function<std::uint32_t(const std::string&)>& new_bit) {
    std::map<std::string_view, std::uint32_t> bits;
    for_each_pin(child, whole, at, [&](std::string_view pin, std::uint32_t bit) {
        return bits.emplace(pin, bit).second;
    });
    const auto bit_on = [&](const liberty::Pin& pin) -> std::uint32_t& {
        return bits.try_emplace(pin.name, floating).first->second;
    };
    std::vector<Instance> parts;
    for (const liberty::Cell& cell :
         whole.cell->parts.empty() ? std::span(whole.cell, 1) : std::span(whole.cell->parts)) {
        Instance& part = parts.emplace_back(whole);
        part.cell = &cell;
        part.part = cell.part;
        if (cell.part > 0) part.name += fmt::format("__{}", cell.part);
        for (const liberty::Pin& pin : cell.outputs) {
            if (bit_on(pin) == floating) bit_on(pin) = new_bit(whole.name + "/" + pin.name);
            part.outputs.push_back(bit_on(pin));
        }
    }
    // One part may read what another drives, as in a pad.
    for (Instance& part : parts)
        for (const liberty::Pin& pin : part.cell->inputs)
            part.inputs.push_back(
                std::ssize(part.inputs) == part.cell->recorded_input ? 0 : bit_on(pin));
    return parts;
}

} // namespace flmagen::verilog
