#include "gen/kinds/traces.hpp"

namespace flmagen {

Values all_ones(const std::vector<PortSpec>& ports) {
    Values ones;
    for (const PortSpec& port : ports) ones.emplace_back(flma::power_of_two(port.width) - 1);
    return ones;
}

void append_row(Rows& rows, const std::vector<PortSpec>& ports, const Values& values) {
    rows.resize(rows.size() + 1);
    put_values(rows[rows.size() - 1], ports, values);
}

Trace empty_trace(const Unit& unit) {
    const std::size_t width = total_width(unit.outputs());
    return {Rows(total_width(unit.inputs()), 0), Rows(width, 0), Rows(width, 0)};
}

TraceRecorder::TraceRecorder(const Unit& unit)
    : trace(empty_trace(unit)), inputs_(unit.inputs()), outputs_(unit.outputs()),
      result_ones_(all_ones(unit.results)) {}

void TraceRecorder::drive(Values operands, const Values& controls) {
    operands.insert(operands.end(), controls.begin(), controls.end());
    append_row(trace.inputs, inputs_, operands);
}

void TraceRecorder::expect(const Values* results, const Values& controls) {
    Values expected = results != nullptr ? *results : Values(result_ones_.size());
    Values checked = results != nullptr ? result_ones_ : expected;
    expected.insert(expected.end(), controls.begin(), controls.end());
    checked.resize(expected.size(), int{was_reset_});
    append_row(trace.expected, outputs_, expected);
    append_row(trace.checked, outputs_, checked);
}

} // namespace flmagen
