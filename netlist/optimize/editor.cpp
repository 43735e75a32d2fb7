#include "netlist/optimize/editor.hpp"

#include "liberty/catalog.hpp"

#include <algorithm>

namespace flmagen::optimize {
namespace {

/// The initial gap in rank between successive levels of logic. Edits can insert about this many
/// gates in series before the ranks of the whole fan-out cone must rise.
constexpr std::uint32_t rank_spacing = 16;

} // namespace

Editor::Editor(Netlist netlist)
    : netlist_(std::move(netlist)), wiring_(netlist_), output_places_(netlist_.nets()),
      input_places_(netlist_.nets()), ranks_(cells()), area_um2_(netlist_.area_um2()),
      settled_area_um2_(area_um2_) {
    for (std::uint32_t place = 0; const NetId net : all_bits(netlist_.outputs))
        output_places_[net].push_back(place++);
    for (std::uint32_t place = 0; const NetId net : driven_bits(netlist_))
        input_places_[net] = place++;
    for (const CellId cell : wiring_.order)
        for (const NetId net : (*this)[cell].outputs)
            for (const PinRef reader : readers(net))
                if (passes_through((*this)[reader.instance], reader.pin))
                    ranks_[reader.instance] =
                        std::max(ranks_[reader.instance], ranks_[cell] + rank_spacing);
}

std::span<const CellId> Editor::bus_drivers(NetId net) const {
    const auto bus = wiring_.buses.find(net);
    return bus == wiring_.buses.end() ? std::span<const CellId>() : bus->second;
}

std::span<const std::uint32_t> Editor::output_places(NetId net) const {
    return net < output_places_.size() ? output_places_[net] : std::span<const std::uint32_t>();
}

std::optional<std::uint32_t> Editor::input_place(NetId net) const {
    return net < input_places_.size() ? input_places_[net] : std::nullopt;
}

bool Editor::is_logic(CellId cell) const {
    const Instance& instance = (*this)[cell];
    const auto is_clock = [this](NetId net) { return carries_clock(net); };
    return instance.cell != nullptr && is_gate(*instance.cell) &&
           std::ranges::none_of(instance.inputs, is_clock) &&
           std::ranges::none_of(instance.outputs, is_clock);
}

std::optional<CellId> Editor::logic_behind(NetId net) const {
    const std::optional<PinRef>& pin = driver(net);
    return pin && is_logic(pin->instance) ? std::optional(pin->instance) : std::nullopt;
}

std::vector<CellId> Editor::order() const {
    std::vector<std::uint64_t> keys;
    for (CellId cell = 0; cell < cells(); ++cell)
        if ((*this)[cell].cell != nullptr) keys.push_back(std::uint64_t{ranks_[cell]} << 32 | cell);
    std::ranges::sort(keys);
    return {keys.begin(), keys.end()};
}

NetId Editor::add_net() {
    wiring_.driver.emplace_back();
    wiring_.readers.emplace_back();
    return netlist_.add_net({});
}

CellId Editor::add(const liberty::Cell& type, std::span<const NetId> inputs,
                   std::span<const NetId> outputs, std::uint32_t block) {
    const CellId cell = cells();
    netlist_.instances.push_back(
        {"", &type, {inputs.begin(), inputs.end()}, {outputs.begin(), outputs.end()}, block});
    ranks_.push_back(0);
    attach(cell);
    return cell;
}

void Editor::replace(CellId cell, const liberty::Cell& type, std::span<const NetId> inputs,
                     std::span<const NetId> outputs) {
    // Copy first, since the spans may point into this cell's own lists of nets.
    std::vector<NetId> new_inputs(inputs.begin(), inputs.end());
    std::vector<NetId> new_outputs(outputs.begin(), outputs.end());
    detach(cell);
    Instance& instance = instance_log_.change(cell);
    instance.cell = &type;
    instance.inputs = std::move(new_inputs);
    instance.outputs = std::move(new_outputs);
    attach(cell);
}

void Editor::connect(PinRef input, NetId net) {
    const NetId before = std::exchange(instance_log_.change(input.instance).inputs[input.pin], net);
    std::erase(reader_log_.change(before), input);
    reader_log_.change(net).push_back(input);
    changes_.nets.insert(before);
    changes_.nets.insert(net);
    changes_.cells.insert(input.instance);
    rank_after_inputs(input.instance);
}

void Editor::remove(CellId cell) {
    detach(cell);
    instance_log_.change(cell) = {};
}

void Editor::sweep() {
    // Removing a cell appends its input nets to the list that this loop walks.
    for (bool removed = true; std::exchange(removed, false);)
        for (std::size_t i = 0; i < changes_.nets.items().size(); ++i) {
            const NetId net = changes_.nets.items()[i];
            const std::optional<CellId> cell = is_used(net) ? std::nullopt : logic_behind(net);
            if (!cell || std::ranges::any_of((*this)[*cell].outputs,
                                             [this](NetId output) { return is_used(output); }))
                continue;
            remove(*cell);
            removed = true;
        }
}

void Editor::detach(CellId cell) {
    const Instance& instance = (*this)[cell];
    for (std::uint32_t pin = 0; pin < instance.inputs.size(); ++pin) {
        std::erase(reader_log_.change(instance.inputs[pin]), PinRef{cell, pin});
        changes_.nets.insert(instance.inputs[pin]);
    }
    for (const NetId net : instance.outputs) {
        driver_log_.change(net).reset();
        changes_.nets.insert(net);
    }
    changes_.cells.insert(cell);
    area_um2_ -= instance.cell->area_um2;
}

void Editor::attach(CellId cell) {
    const Instance& instance = (*this)[cell];
    for (std::uint32_t pin = 0; pin < instance.inputs.size(); ++pin) {
        reader_log_.change(instance.inputs[pin]).push_back({cell, pin});
        changes_.nets.insert(instance.inputs[pin]);
    }
    for (std::uint32_t pin = 0; pin < instance.outputs.size(); ++pin) {
        driver_log_.change(instance.outputs[pin]) = PinRef{cell, pin};
        changes_.nets.insert(instance.outputs[pin]);
    }
    changes_.cells.insert(cell);
    area_um2_ += instance.cell->area_um2;
    rank_after_inputs(cell);
}

/// Raises the cell's rank above its drivers' ranks, and propagates that through its fan-out. If the
/// propagation comes back to the cell, there is a combinational loop.
void Editor::rank_after_inputs(CellId cell) {
    const Instance& instance = (*this)[cell];
    for (std::size_t pin = 0; pin < instance.inputs.size(); ++pin)
        if (const std::optional<PinRef>& source = driver(instance.inputs[pin]);
            source && ranks_[source->instance] >= ranks_[cell] && passes_through(instance, pin))
            rank_log_.change(cell) = ranks_[source->instance] + 1;
    for (raised_.push(cell, 0); !raised_.empty() && !has_loop_;) {
        const CellId from = raised_.pop();
        for (const NetId net : (*this)[from].outputs)
            for (const auto [reader, pin] : readers(net)) {
                if (ranks_[reader] > ranks_[from] || !passes_through((*this)[reader], pin))
                    continue;
                has_loop_ |= reader == cell;
                raised_.push(reader, ranks_[reader]);
                rank_log_.change(reader) = ranks_[from] + 1;
            }
    }
    raised_.clear();
}

void Editor::settle(bool keep) {
    settle_logs(keep, instance_log_, name_log_, driver_log_, reader_log_, rank_log_);
    area_um2_ = settled_area_um2_ = keep ? area_um2_ : settled_area_um2_;
    has_loop_ = false;
    changes_.clear();
}

Netlist Editor::finished() const {
    Netlist netlist = netlist_;
    std::erase_if(netlist.instances, [](const Instance& it) { return it.cell == nullptr; });
    return netlist;
}

} // namespace flmagen::optimize
