#include "gen/units/unit.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "gen/units/families.hpp"

#include <numeric>

namespace flmagen {

Operation Unit::typical_operation(Random& random, int terms) const {
    return typical_vector ? typical_vector(random, terms) : Operation{typical(random)};
}

Values Unit::evaluate(const Values& operation) const {
    const Rows terms = rows_of_values(operands, operation);
    return get_values(model(terms, terms.size())[0], results);
}

std::string Unit::refusal(std::size_t operand, const Integer& word) const {
    if (const auto& domain = reference.domain; domain && word >= domain->inputs)
        return fmt::format("is outside the domain {}: it must be below 0x{}", domain->interval,
                           domain->inputs.get_str(16));
    return operands[operand].format->refusal(word);
}

Rows Unit::valid_inputs(std::uint64_t first, std::uint64_t end) const {
    Rows rows(total_width(operands), end - first);
    const std::span words = rows.words();
    std::iota(words.begin(), words.end(), first);
    auto valid_end = words.end();
    for (std::size_t i = 0, offset = 0; i < operands.size(); offset += operands[i++].width)
        if (const PortSpec& port = operands[i]; port.format->has_invalid_words())
            valid_end = std::remove_if(words.begin(), valid_end, [&](std::uint64_t word) {
                return !refusal(i, read_field<Integer>({&word, 1}, offset, port.width)).empty();
            });
    rows.resize(valid_end - words.begin());
    return rows;
}

std::uint64_t Unit::inputs_end() const {
    return reference.domain ? reference.domain->inputs.get_ui()
                            : std::uint64_t{1} << total_width(operands);
}

Arguments Unit::arguments() const {
    Arguments arguments;
    for (const auto& [flag, value] : parameters) {
        if (const auto* number = std::get_if<std::int64_t>(&value))
            arguments[flag] = std::to_string(*number);
        if (const auto* text = std::get_if<std::string>(&value)) arguments[flag] = *text;
        if (const auto* set = std::get_if<bool>(&value); set != nullptr && *set)
            arguments[flag] = "true";
    }
    // --bits is refused together with both --xbits and --ybits.
    if (arguments.contains("bits")) {
        arguments.erase("xbits");
        arguments.erase("ybits");
    }
    return arguments;
}

std::vector<PortSpec> Unit::inputs() const {
    std::vector<PortSpec> ports = operands;
    for (PortSpec& port : ports)
        if (lanes > 1) port = {port.name, lanes * port.width};
    for (const PortSpec& port : kind->control_inputs()) ports.push_back(port);
    return ports;
}

std::vector<PortSpec> Unit::outputs() const {
    std::vector<PortSpec> ports = results;
    for (const PortSpec& port : kind->control_outputs()) ports.push_back(port);
    return ports;
}

Unit choice_among(std::vector<Unit> candidates) {
    Unit unit = candidates[0];
    unit.candidates = std::move(candidates);
    return unit;
}

const std::vector<UnitDescription>& all_units() {
    static const std::vector<UnitDescription> units = [] {
        std::vector<UnitDescription> list;
        for (const UnitFamily& family : unit_families())
            list.insert(list.end(), family.units.begin(), family.units.end());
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

void check_parameters(const UnitDescription& unit, const Arguments& arguments) {
    for (const auto& argument : arguments)
        if (std::ranges::count(unit.parameters, argument.first, &Flag::name) == 0)
            throw InputError("--{0} is not a parameter of {1}; see flmagen --unit {1} --help",
                             argument.first, unit.name);
}

Unit make_unit(const std::string& name, const Arguments& arguments) {
    const UnitDescription& description = describe_unit(name);
    check_parameters(description, arguments);
    Unit unit = description.make(arguments);
    unit.name = name;
    for (Unit& candidate : unit.candidates) candidate.name = name;
    return unit;
}

} // namespace flmagen
