#include "flows/tools/sdc_points.hpp"

#include "base/text.hpp"
#include "netlist/verilog/netlist_names.hpp"

#include <algorithm>

namespace flmagen {

SdcPoints::SdcPoints(const Netlist& netlist)
    : netlist_(netlist), nets_(net_expressions(netlist)), inputs_(simulated_bits(netlist)),
      instances_(instances_by_origin(netlist)) {
    for (const NetPort& port : netlist.outputs)
        for (std::size_t bit = 0; bit < port.bits.size(); ++bit)
            outputs_.push_back(port.bit_name(bit));
    for (std::uint32_t index = 0; const Instance& instance : netlist.instances) {
        cells_.insert(instance.cell);
        if (const int pin = instance.cell->recorded_input; pin >= 0)
            macro_outputs_[instance.inputs[pin]] = {index, 0};
        ++index;
    }
}

std::string SdcPoints::pin_name(CellPin pin) const {
    return netlist_.instances[pin.instance].name + "/" + pin.pin(netlist_).name;
}

std::string SdcPoints::driver(PinRef output) const {
    const auto inputs =
        static_cast<std::uint32_t>(netlist_.instances[output.instance].inputs.size());
    return fmt::format("[get_pins {{{}}}]", pin_name({output.instance, inputs + output.pin}));
}

const liberty::Cell* SdcPoints::cell_of(const TimingPoint& point) const {
    if (point.kind != TimingPoint::Kind::cell) return point.cell;
    const auto found = instances_.find(point.index);
    return found == instances_.end() ? nullptr : netlist_.instances[found->second].cell;
}

std::string SdcPoints::objects(const std::vector<TimingPoint>& points,
                               bool with_divided_clocks) const {
    using Kind = TimingPoint::Kind;
    std::map<std::string, std::vector<std::string>> names;
    std::vector<std::string> lists;
    for (const auto [kind, index, pin, cell] : points) {
        const auto instance = instances_.find(index);
        if ((kind == Kind::cell || kind == Kind::pin) && instance == instances_.end()) continue;
        if (cell != nullptr && !cells_.contains(cell)) continue;
        switch (kind) {
        case Kind::clock:
            for (const std::string& name : clocks[index])
                if (with_divided_clocks || name == clocks[index][0])
                    names["clocks"].push_back(name);
            break;
        case Kind::input:
            if (macro_outputs_.contains(inputs_[index]))
                lists.push_back(driver(macro_outputs_.at(inputs_[index])));
            else
                names["ports"].push_back(nets_[inputs_[index]]);
            break;
        case Kind::output: names["ports"].push_back(outputs_[index]); break;
        case Kind::cell: names["cells"].push_back(netlist_.instances[instance->second].name); break;
        case Kind::pin:
            if (pin < TimingPoint::clock_pin)
                names["pins"].push_back(pin_name({instance->second, pin}));
            break;
        case Kind::net: names["nets"].push_back(nets_[index]); break;
        case Kind::library_cell: names["lib_cells"].push_back("*/" + cell->name); break;
        case Kind::library_pin:
            names["lib_pins"].push_back(
                fmt::format("*/{}/{}", cell->name,
                            (pin < cell->inputs.size() ? cell->inputs[pin]
                                                       : cell->outputs[pin - cell->inputs.size()])
                                .name));
            break;
        }
    }
    for (const auto& [type, list] : names)
        if (type.starts_with("lib_")) // these take one pattern at a time
            for (const std::string& name : list)
                lists.push_back(fmt::format("[get_{} {{{}}}]", type, name));
        else
            lists.push_back(fmt::format("[get_{} {{{}}}]", type, join(list, " ")));
    return lists.size() > 1 ? "[concat " + join(lists, " ") + "]" : join(lists, "");
}

std::optional<std::string> SdcPoints::arguments(const SdcCommand& command) const {
    // set_disable_timing names pins of a cell. If the cell is split into parts, only some of the
    // parts have those pins.
    const auto lacks_named_pin = [&](const TimingPoint& point) {
        const liberty::Cell* cell = cell_of(point);
        return cell != nullptr &&
               std::ranges::any_of(command.arguments, [&](const SdcArgument& named) {
                   return (named.flag == "-from" || named.flag == "-to") && !named.text.empty() &&
                          std::ranges::count(cell->inputs, named.text, &liberty::Pin::name) +
                                  std::ranges::count(cell->outputs, named.text,
                                                     &liberty::Pin::name) ==
                              0;
               });
    };
    std::string text;
    for (SdcArgument argument : command.arguments) {
        if (!argument.flag.empty()) text += " " + argument.flag;
        if (!argument.text.empty())
            text += argument.text.find(' ') == std::string::npos ? " " + argument.text
                                                                 : " {" + argument.text + "}";
        if (argument.objects.empty()) continue;
        std::erase_if(argument.objects, lacks_named_pin);
        const std::string found = objects(argument.objects, !argument.flag.ends_with("clock"));
        if (found.empty()) return std::nullopt;
        text += " " + found;
    }
    return text;
}

} // namespace flmagen
