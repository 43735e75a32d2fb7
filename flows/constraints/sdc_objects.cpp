#include "flows/constraints/sdc_objects.hpp"

#include "liberty/catalog.hpp"
#include "netlist/mapped/parts.hpp"
#include "netlist/verilog/outline.hpp"

#include <algorithm>
#include <span>

namespace flmagen {
namespace {

using Kind = TimingPoint::Kind;

/// Splits a name at its last '/'.
std::pair<std::string, std::string> owner_and_pin(const std::string& name) {
    const std::size_t slash = name.rfind('/');
    return {name.substr(0, slash), name.substr(slash + 1)};
}

TimingPoint::Role role_of(const liberty::Cell& generic, std::uint32_t pin) {
    if (pin >= generic.inputs.size()) return TimingPoint::output_pin;
    if (generic.is_clock_pin(pin)) return TimingPoint::clock_pin;
    return (generic.data.support() >> pin & 1) != 0 ? TimingPoint::data_pin
                                                    : TimingPoint::forcing_pin;
}

} // namespace

SdcObjects::SdcObjects(const Netlist& design, const liberty::Library& library, bool is_mapped_anew)
    : design_(design), library_(library), anew_(is_mapped_anew), wiring_(design),
      inputs_(stimulus_bits(design)), outputs_(all_bits(design.outputs)) {
    using verilog::outline_name;
    for (const Kind kind : {Kind::input, Kind::output})
        for (std::uint32_t place = 0;
             const NetPort& port : kind == Kind::input ? design.inputs : design.outputs)
            for (std::size_t bit = 0; bit < port.bits.size(); ++bit)
                ports_.emplace(outline_name(port.bit_name(bit)), TimingPoint{kind, place++});
    for (std::uint32_t index = 0; index < design.instances.size(); ++index)
        if (design.instances[index].part == 0)
            cells_.emplace(outline_name(design.instances[index].name), index);
    for (std::uint32_t scope = 1; scope < design.scopes.size(); ++scope)
        scopes_.emplace(owner_and_pin(outline_name(design.scopes[scope].path)).first, scope);
    for (NetId net = first_net; net < design.nets(); ++net)
        nets_.emplace(outline_name(design.net_names[net]), net);
    for (const auto& [name, net] : design.aliases) nets_.emplace(outline_name(name), net);
}

void SdcObjects::add_pin(std::uint32_t instance, std::uint32_t number, Points& points) const {
    const liberty::Cell& cell = *design_.instances[instance].cell;
    if (!cell.generic || cell.stores())
        points.push_back({Kind::pin, instance, cell.generic ? role_of(cell, number) : number});
}

bool SdcObjects::is_inside(std::uint32_t instance, std::uint32_t scope) const {
    std::uint32_t above = design_.instances[instance].scope;
    while (above > scope) above = design_.scopes[above].parent;
    return above == scope;
}

SdcObjects::Points SdcObjects::driver_of(NetId net) const {
    Points points;
    if (const std::optional<PinRef>& driver = wiring_.driver[net])
        add_pin(driver->instance,
                static_cast<std::uint32_t>(design_.instances[driver->instance].inputs.size()) +
                    driver->pin,
                points);
    else if (const auto place = input_behind(net))
        points.push_back({Kind::input, *place});
    return points;
}

SdcObjects::Points SdcObjects::loads_of(NetId net, std::uint32_t scope, bool inside) const {
    Points points;
    for (const PinRef reader : wiring_.readers[net])
        if (is_inside(reader.instance, scope) == inside)
            add_pin(reader.instance, reader.pin, points);
    for (std::uint32_t place = 0; !inside && place < outputs_.size(); ++place)
        if (outputs_[place] == net) points.push_back({Kind::output, place});
    return points;
}

SdcObjects::Points SdcObjects::find_pin(const std::string& name, Use use) const {
    const auto [owner, pin] = owner_and_pin(name);
    Points points;
    if (const auto cell = cells_.find(owner); cell != cells_.end()) {
        for (const CellPin& found : pins_named(design_, cell->second, pin))
            add_pin(found.instance, found.number, points);
        return points;
    }
    const auto scope = scopes_.find(owner);
    const auto net = nets_.find(name);
    if (scope == scopes_.end() || net == nets_.end() || net->second < first_net) return points;
    const std::optional<PinRef>& driver = wiring_.driver[net->second];
    const bool is_output = driver && is_inside(driver->instance, scope->second);
    // Synthesis keeps no pins of combinational logic. But if all of a net's loads lie beyond this
    // pin, the register that drives the net can stand in for the pin.
    const bool has_all_loads =
        std::ranges::all_of(wiring_.readers[net->second], [&](PinRef reader) {
            return is_inside(reader.instance, scope->second) != is_output;
        });
    if (use == Use::source || (anew_ && has_all_loads && use != Use::end))
        return driver_of(net->second);
    return loads_of(net->second, scope->second, !is_output);
}

SdcObjects::Points SdcObjects::find_cell(const std::string& name, Use use) const {
    Points points;
    const auto add = [&](std::uint32_t index) {
        const liberty::Cell& cell = *design_.instances[index].cell;
        if (!cell.generic || cell.stores()) points.push_back({Kind::cell, index});
    };
    if (const auto cell = cells_.find(name); cell != cells_.end())
        for (std::uint32_t part = 0; part < part_count(design_, cell->second); ++part)
            add(cell->second + part);
    const auto scope = scopes_.find(name);
    for (std::uint32_t index = 0; scope != scopes_.end() && index < design_.instances.size();
         ++index) {
        if (!is_inside(index, scope->second)) continue;
        if (anew_ && use == Use::end && design_.instances[index].is_clocked()) add(index);
        for (const NetId net : design_.instances[index].outputs)
            if (use == Use::through)
                std::ranges::copy(loads_of(net, scope->second, false), std::back_inserter(points));
    }
    return points;
}

SdcObjects::Points SdcObjects::find_in_library(const NamedObject& object) const {
    const bool is_pin = object.type == "lib_pin";
    const auto [name, pin] = is_pin ? owner_and_pin(object.name) : std::pair(object.name, "");
    const liberty::Cell* cell = library_.find(name);
    Points points;
    if (cell == nullptr) return points;
    std::string plain = pin;
    for (const liberty::Port& port : cell->ports)
        if (const auto found = std::ranges::find(port.written, plain); found != port.written.end())
            plain = port.pins[found - port.written.begin()];
    for (const liberty::Cell& part :
         cell->parts.empty() ? std::span(cell, 1) : std::span(cell->parts)) {
        if (!is_pin) points.push_back({.kind = Kind::library_cell, .cell = &part});
        for (std::uint32_t number = 0; const auto* pins : {&part.inputs, &part.outputs})
            for (const liberty::Pin& one : *pins)
                if (++number; is_pin && one.name == plain)
                    points.push_back({.kind = Kind::library_pin, .pin = number - 1, .cell = &part});
    }
    return points;
}

SdcObjects::Points SdcObjects::find(const NamedObject& object, Use use) const {
    const auto& [type, name] = object;
    if (type == "pin") return find_pin(name, use);
    if (type == "cell") return find_cell(name, use);
    if (type.starts_with("lib_")) return find_in_library(object);
    if (type == "clock" && clocks_.contains(name)) return {{Kind::clock, clocks_.at(name)}};
    if (type == "port" && ports_.contains(name)) return {ports_.at(name)};
    const std::optional<NetId> net = type == "net" ? net_of(object) : std::nullopt;
    if (!net) return {};
    return anew_ ? driver_of(*net) : Points{{Kind::net, *net}};
}

std::optional<NetId> SdcObjects::net_of(const NamedObject& object) const {
    NetId net = 0;
    const auto [owner, pin] = owner_and_pin(object.name);
    if (const auto port = ports_.find(object.name); object.type == "port" && port != ports_.end())
        net = (port->second.kind == Kind::input ? inputs_ : outputs_)[port->second.index];
    else if (object.type == "pin" && cells_.contains(owner))
        for (const CellPin& found : pins_named(design_, cells_.at(owner), pin))
            net = found.net(design_);
    else if (nets_.contains(object.name))
        net = nets_.at(object.name);
    return net >= first_net ? std::optional(net) : std::nullopt;
}

std::optional<std::uint32_t> SdcObjects::input_behind(NetId net) const {
    while (const std::optional<PinRef>& driver = wiring_.driver[net]) {
        const Instance& instance = design_.instances[driver->instance];
        const int recorded = instance.cell->recorded_input;
        if (recorded < 0 && (!liberty::is_buffer(*instance.cell) || instance.loop_pins != 0)) break;
        net = instance.inputs[std::max(recorded, 0)];
    }
    const auto found = std::ranges::find(inputs_, net);
    return found != inputs_.end() ? std::optional<std::uint32_t>(found - inputs_.begin())
                                  : std::nullopt;
}

double SdcObjects::pin_load_ff(NetId net) const {
    double load_ff = 0;
    for (const auto [instance, pin] : wiring_.readers[net])
        load_ff += design_.instances[instance].cell->inputs[pin].mean_capacitance_ff();
    return load_ff;
}

} // namespace flmagen
