// Self-checking Verilog testbenches.
#pragma once

#include "gen/formats/port.hpp"

namespace flmagen {

struct Harness {
    std::string top;
    bool clocked = false;
    std::vector<PortSpec> inputs;
    std::vector<PortSpec> outputs;

    /// The declarations of `clk`, `applied`, `outputs` and the rest, the design on `inputs`, and
    /// the task `cycle(inputs, expected, checked)`, whose period is two of `half_period`.
    [[nodiscard]] std::string body(const std::string& half_period) const;
    /// Prints PASS or FAIL, and ends the simulation.
    static std::string verdict();
};

/// The bits of a row in hexadecimal.
std::string row_digits(const Rows& rows, std::size_t row);

/// For the generated Verilog and for the mapped netlist alike, with the trace written into it.
std::string write_testbench(const Harness& harness, const Trace& trace);

} // namespace flmagen
