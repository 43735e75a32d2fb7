#include "gen/units/families.hpp"

#include "base/text.hpp"

namespace flmagen {
namespace {

std::vector<UnitDescription> both(std::vector<UnitDescription> first,
                                  const std::vector<UnitDescription>& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

} // namespace

const std::vector<UnitFamily>& unit_families() {
    static const std::vector<UnitFamily> families = {
        {"exp and log of a fraction",
         both(elementary_units(), cordic_units()),
         {"bits", "method", "base"},
         "--unit exp --bits 16 --method table"},
        {"Integer blocks",
         block_units(),
         {"width", "constant", "adder"},
         "--unit div --width 8 --frac 4"},
        {"Log arithmetic",
         both(flma_units(), converter_units()),
         {"format", "E", "F", "base", "method", "n", "result", "operand"},
         "--unit flma-add --E 5 --F 10 --base 2"},
        {"Floating-point arithmetic",
         float_units(),
         {"format", "E", "F", "subnormals"},
         "--unit float-fma --format bfloat16"},
        {"Inner products and engines",
         dot_units(),
         {"format", "E", "F", "width", "base", "accumulator", "lanes", "result"},
         "--unit flma-dot --E 8 --F 7 --base 2 --accumulator block --lanes 4 --result float32"},
        {"exp and log of a float",
         float_function_units(),
         {"format", "base"},
         "--unit float-exp --format bfloat16"},
        {"Any function",
         formula_units(),
         {"f", "operand", "result"},
         "--unit function --f '1/(1+exp(-x))' --operand s4.8 --result u0.12"},
        {"Your own module",
         own_module_units(),
         {"source", "top"},
         "--unit rtl --source datapath.v --top datapath"}};
    return families;
}

const UnitFamily& family_of(const UnitDescription& unit) {
    return *std::ranges::find_if(unit_families(), [&](const UnitFamily& family) {
        return std::ranges::count(family.units, unit.name, &UnitDescription::name) > 0;
    });
}

std::string function_of(const Arguments& flags) {
    static const std::map<std::string, std::string> shared = {
        {"cordic-exp", "exp"},         {"cordic-log", "log"},
        {"flma-add", "sum"},           {"float-add", "sum"},
        {"flma-mul", "product"},       {"float-mul", "product"},
        {"flma-mac", "multiply-add"},  {"float-fma", "multiply-add"},
        {"flma-dot", "inner product"}, {"float-dot", "inner product"},
        {"int-dot", "inner product"}};
    const auto value_of = [&](const char* name) {
        return flags.contains(name) ? flags.at(name) : "";
    };
    const std::string unit = value_of("unit");
    std::string function = shared.contains(unit) ? shared.at(unit) : unit;
    // In the other units the base belongs to the words' format, and not to the function.
    if (value_of("base") == "2" &&
        (function == "exp" || function == "log" || unit.starts_with("float-")))
        function += "2";
    for (const char* name : {"n", "f", "constant", "top"})
        if (flags.contains(name)) function += " " + flags.at(name);
    return function;
}

} // namespace flmagen
