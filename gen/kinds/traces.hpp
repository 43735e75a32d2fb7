// What the kinds of unit build their traces from.
#pragma once

#include "gen/units/unit.hpp"

namespace flmagen {

Values all_ones(const std::vector<PortSpec>& ports);
void append_row(Rows& rows, const std::vector<PortSpec>& ports, const Values& values);
/// With rows as wide as the unit's ports.
Trace empty_trace(const Unit& unit);

/// Writes the trace of a unit that has a reset and control outputs, cycle by cycle.
class TraceRecorder {
public:
    explicit TraceRecorder(const Unit& unit);

    /// A cycle has one call of each. The controls are in the order of the kind's ports.
    void drive(Values operands, const Values& controls);
    /// The results are checked only where there are some, and the controls only after a reset.
    void expect(const Values* results, const Values& controls);
    /// Counts from the next cycle on.
    void note_reset() { was_reset_ = true; }

    Trace trace;

private:
    std::vector<PortSpec> inputs_;
    std::vector<PortSpec> outputs_;
    Values result_ones_;
    bool was_reset_ = false;
};

} // namespace flmagen
