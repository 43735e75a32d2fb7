// Simulation with gate delays in Icarus Verilog, which shares no engine with ours.
#pragma once

#include "flows/system/process.hpp"
#include "flows/system/workspace.hpp"
#include "flows/tools/testbench.hpp"
#include "netlist/sim/activity.hpp"

namespace flmagen {

/// iverilog has no conditional delays, so each output gets its mean rise and fall delay.
class IverilogSimulation {
public:
    /// Compiles the netlist.
    IverilogSimulation(const CellTables& tables, const Harness& harness, Tick period);

    /// Throws RunError if an output is wrong. `name` keeps the files of concurrent runs apart.
    Completion run(const Trace& trace, const std::string& name, bool dump) const;
    /// Simulates the trace, and returns the activity of its measured cycles, without the warm-up.
    [[nodiscard]] Activity measure(const Trace& trace, const std::string& name) const;

private:
    const CellTables& tables_;
    Tick half_period_;
    Workspace workspace_;
};

} // namespace flmagen
