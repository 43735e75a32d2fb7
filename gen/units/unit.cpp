#include "gen/units/unit.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

namespace flmagen {

Values Unit::typical_operation(Random& random, int terms) const {
    Values all = typical(random);
    for (int term = 1; term < terms; ++term)
        for (Integer& operand : typical(random)) all.push_back(std::move(operand));
    return all;
}

bool Unit::accepts(const Values& values) const {
    for (std::size_t i = 0; refusal && i < values.size(); ++i)
        if (!refusal(i % operands.size(), values[i]).empty()) return false;
    return true;
}

std::vector<PortSpec> Unit::inputs() const {
    std::vector<PortSpec> ports = operands;
    for (const PortSpec& port : kind->control_inputs()) ports.push_back(port);
    return ports;
}

std::vector<PortSpec> Unit::outputs() const {
    std::vector<PortSpec> ports = results;
    for (const PortSpec& port : kind->control_outputs()) ports.push_back(port);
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
