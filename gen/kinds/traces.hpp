// Helpers for building traces: a unit's inputs and expected outputs, cycle by cycle.
#pragma once

#include "gen/units/unit.hpp"

namespace flmagen {

Values all_ones(const std::vector<PortSpec>& ports);
void append_row(Rows& rows, const std::vector<PortSpec>& ports, const Values& values);
/// A trace of no cycles, whose rows are as wide as the unit's ports.
Trace empty_trace(const Unit& unit);

/// Writes the trace of a unit that has a reset and control outputs, cycle by cycle.
class TraceRecorder {
public:
    explicit TraceRecorder(const Unit& unit);

    /// Call `drive` and `expect` once for each cycle. The controls are in the order of the kind's
    /// ports.
    void drive(Values operands, const Values& controls);
    /// The result ports are not checked if `results` is null. The control outputs are checked only
    /// after the first reset.
    void expect(const Values* results, const Values& controls);
    /// Records a reset, so that the control outputs are checked from the next cycle on.
    void note_reset() { was_reset_ = true; }

    Trace trace;

private:
    std::vector<PortSpec> inputs_;
    std::vector<PortSpec> outputs_;
    Values result_ones_;
    bool was_reset_ = false;
};

} // namespace flmagen
