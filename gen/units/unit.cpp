#include "gen/units/unit.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

namespace flmagen {

bool Unit::accepts(const Values& values) const {
    for (std::size_t i = 0; refusal && i < values.size(); ++i)
        if (!refusal(i % operands.size(), values[i]).empty()) return false;
    return true;
}

std::vector<PortSpec> Unit::inputs() const {
    std::vector<PortSpec> ports = operands;
    if (terms > 0) ports.insert(ports.end(), {{"valid"}, {"last"}, {"rst"}});
    return ports;
}

std::vector<PortSpec> Unit::outputs() const {
    std::vector<PortSpec> ports = results;
    if (terms > 0) ports.insert(ports.end(), {{"done"}, {"ready"}});
    return ports;
}

const std::vector<UnitDescription>& all_units() {
    static const std::vector<UnitDescription> units = [] {
        std::vector<UnitDescription> list;
        for (const auto family : {elementary_units, block_units, flma_units, float_units})
            for (UnitDescription& unit : family()) list.push_back(std::move(unit));
        return list;
    }();
    return units;
}

const UnitDescription& describe_unit(const std::string& name) {
    std::vector<std::string> names;
    for (const UnitDescription& unit : all_units()) {
        if (unit.name == name) return unit;
        names.push_back(unit.name);
    }
    throw InputError("--unit {} is not a unit{}; flmagen units lists them", quote(name),
                     spelling_hint(name, names));
}

Unit make_unit(const std::string& name, const Arguments& arguments) {
    const UnitDescription& description = describe_unit(name);
    Unit unit = description.make(Parameters(name, description.parameters, arguments));
    unit.name = name;
    return unit;
}

} // namespace flmagen
