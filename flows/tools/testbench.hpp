// Self-checking Verilog testbenches.
#pragma once

#include "gen/formats/port.hpp"

namespace flmagen {

struct Harness {
    std::string top;
    bool clocked = false;
    std::vector<PortSpec> inputs;
    std::vector<PortSpec> outputs;

    /// The Verilog that testbenches share: declarations of `clk`, `applied`, `outputs` and the
    /// rest, an instance of the design driven by `inputs`, and the task `cycle(inputs, expected,
    /// checked)`, which lasts twice `half_period`.
    [[nodiscard]] std::string body(const std::string& half_period) const;
    /// Verilog that prints PASS or FAIL, and ends the simulation.
    static std::string verdict();
};

/// The bits of a row in hexadecimal.
std::string row_digits(const Rows& rows, std::size_t row);

/// A testbench with the trace's vectors built in. It works for both the generated Verilog and the
/// mapped netlist.
std::string write_testbench(const Harness& harness, const Trace& trace);

} // namespace flmagen
