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
    /// Adds the multicycle paths for every instance of the module. The input ranges are added only
    /// if it is the top module.
    void apply(const Netlist& netlist, Constraints& constraints) const;
};

/// Reads the constraints of every module in the file. Returns none for a file that cannot be read
/// twice, such as a pipe. It also understands files from the releases that wrote the constraints in
/// a comment.
std::vector<ModuleConstraints> read_module_constraints(const std::filesystem::path& file);

} // namespace flmagen
