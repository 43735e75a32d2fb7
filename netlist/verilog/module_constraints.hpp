// The constraints of a generated module, which travel with it as Verilog attributes.
#pragma once

#include "netlist/mapped/constraints.hpp"

#include <filesystem>

namespace flmagen {

struct ModuleConstraints {
    std::string module;
    std::vector<InputRange> ranges{};
    /// A pattern, as in an SDC file, for the names of the registers that start multicycle paths.
    std::string slow_registers{};
    int slow_cycles = 1;

    /// The line that goes before the module, or nothing if it has no constraints.
    [[nodiscard]] std::string attributes() const;
    /// Gives multicycle paths to each copy of the module, and ranges only if it is the top.
    void apply(const Netlist& netlist, Constraints& constraints) const;
};

/// Those of every module in the file; none if the file cannot be read twice. Files from releases
/// that stated them in a comment are understood too.
std::vector<ModuleConstraints> read_module_constraints(const std::filesystem::path& file);

} // namespace flmagen
