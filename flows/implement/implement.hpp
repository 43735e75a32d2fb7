// Generates, maps and sizes a unit, again and again until OpenSTA finds the clock met.
#pragma once

#include "flows/system/workspace.hpp"
#include "flows/unit/job.hpp"
#include "gen/units/unit.hpp"
#include "netlist/mapped/correspondence.hpp"

namespace flmagen {

/// What every stage of a run works with.
struct RunContext {
    const Job& job;
    const Unit& unit;
    const Cells& cells;
    std::string command;
    int jobs;
    Workspace& workspace;
    Console& console;

    /// None if the clock is to follow from the netlist.
    [[nodiscard]] std::optional<double> frequency_mhz() const;
};

/// To so many significant digits.
double rounded_down(double value, int digits);

/// With registers placed by estimated delays. Leaves its Verilog in the workspace.
Design generate_verilog(const RunContext& run);

struct Implementation {
    Design design;
    Netlist netlist; ///< As read back from the file that users get.
    std::vector<Binding> bindings;
    Environment environment;
    double frequency_mhz;
    double slack_ps;
};

/// The slack is negative if no attempt met the clock.
Implementation implement(const RunContext& run);

} // namespace flmagen
