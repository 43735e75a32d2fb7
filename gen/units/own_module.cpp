#include "gen/units/own_module.hpp"

#include "base/error.hpp"

namespace flmagen {

void OwnModuleParameters::bind(FlagBinder& flags) {
    flags.bind(Flag::list("source", "FILE", "Verilog or SystemVerilog files that hold the module"),
               sources);
    flags.bind(Flag::verbatim("top", "MODULE", "The top module",
                              "the only one that no other instantiates"),
               top);
    flags.bind(
        Flag::list("include", "FOLDER", "Folders to search for included files and memory images"),
        includes);
    flags.bind(Flag::list("define", "NAME[=TEXT]", "A macro for the sources"), defines);
    flags.bind(Flag::list("param", "NAME=VALUE", "A parameter of the module"), parameters);
    flags.bind(
        Flag::list(
            "range", "PORT=LOW..HIGH",
            "The range of an input's values while energy is measured, or one value to hold it at"),
        ranges);
}

Unit OwnModuleParameters::make() {
    throw InputError("the unit rtl is read by Yosys, so only the flmagen program has it");
}

std::vector<UnitDescription> own_module_units() {
    return {described<OwnModuleParameters>(own_module_unit, "Your own combinational Verilog module",
                                           "The module's own")};
}

} // namespace flmagen
